"""The VST3 in pedalboard, which is built on JUCE."""

import gc
import subprocess
import sys
import unittest

import pedalboard

import sound

BUNDLE = str(sound.BIN / "Spectrail.vst3")


class Pedalboard(unittest.TestCase):
    def setUp(self):
        gc.collect()  # beside the instance of an earlier test, this one would take other noise
        self.plugin = pedalboard.load_plugin(BUNDLE)

    def test_a_preset_equals_its_render_each_time(self):
        audio = sound.burst()
        self.plugin.current_program = "Glass Hall"
        self.plugin.pitch_offset_st = 12
        expected = sound.render(audio, "Glass Hall", "--set", "pitch-offset=12")
        for block in (8192, 100):
            self.assertLess(sound.error(self.plugin(audio, sound.RATE, block), expected), -80)

    def test_it_takes_mono(self):
        audio = sound.burst(1)
        self.assertLess(sound.error(self.plugin(audio, sound.RATE), sound.render(audio, "Default")[:1]), -80)

    def test_values_read_as_words(self):
        self.plugin.dry_db = "off"
        self.plugin.freeze = True
        shown = [self.plugin.parameters[name].string_value for name in ("dry_db", "wet_db", "freeze", "gate_closed")]
        self.assertEqual(shown, ["off", "0.0", "on", "off"])

    def test_nothing_is_printed(self):
        script = f"""if True:
            import pedalboard, sound
            plugin = pedalboard.load_plugin({BUNDLE!r})
            plugin.current_program = "Glacier"
            plugin.raw_state = plugin.raw_state
            print(sound.level(plugin(sound.burst(), sound.RATE), 1, 2) > -60)"""
        command = [sys.executable, "-B", "-c", script]
        done = subprocess.run(command, cwd=sound.SOURCE / "tests/hosts", capture_output=True)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, b"True\n", b""))
