# Made for these tests, in the layout of FDverb's Python presets.
fft:
  size: 4096
envelope:
  env_mode: arithmetic
  attack: 25
  decay: 1250
  color: 1.5
  tilt: -0.5
  shift: 3
  drift: -1
stereo:
  link: true
  width: 1.25
eq:
  low_cut: 90
  high_cut: 7000
early_reflections:
  taps: 9
  predelay: 14
  taildelay: 130
  decay_scale: 0.5
  er2tail_gain: 0.25
  er_preset: 'boston_er'
mix:
  dry_level: -3
  er_level: -120
  tail_level: -8
foreverb:
  enabled: true
  freeze_input: true
debug:
  anything: [1, 2]
