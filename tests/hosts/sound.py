"""Signals, measures and the command line's renders, which the hosts' bounces are held against."""

import json
import os
import struct
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from pedalboard.io import AudioFile

RATE = 48_000
SOURCE = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("SPECTRAIL_BIN", SOURCE / "build/bin")).resolve()


def burst(channels=2, seconds=0.5, length=3.0):
    """Noise from 0.1 s on, and then silence. It is made without NumPy's generators, whose streams may change."""
    count = np.arange(channels * int(seconds * RATE), dtype=np.uint64)
    bits = (count + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    noise = ((bits >> np.uint64(40)) / 2.0**24 - 0.5).reshape(channels, -1) / 2
    audio = np.zeros((channels, int(length * RATE)), np.float32)
    audio[:, RATE // 10 : RATE // 10 + noise.shape[1]] = noise
    return audio


def chord(seconds):
    time = np.arange(seconds * RATE) / RATE
    return np.tile(sum(0.05 * np.sin(2 * np.pi * hz * time) for hz in (262, 330, 392)), (2, 1)).astype(np.float32)


def midi_file(*events: tuple[int, bytes]) -> bytes:
    """Each event is the quarter notes since the one before, and a message."""
    track = b"".join(bytes([quarters * 24]) + message for quarters, message in (*events, (0, b"\xff\x2f\x00")))
    return struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 24, b"MTrk", len(track)) + track


def write(path, audio):
    with AudioFile(str(path), "w", RATE, len(audio), bit_depth=32) as file:
        file.write(audio)


def read(path):
    with AudioFile(str(path)) as file:
        return file.read(file.frames)


def level(audio, start=0.0, end=None):
    """In dB."""
    part = audio[..., int(start * RATE) : None if end is None else int(end * RATE)].astype(float)
    return 10 * np.log10(np.mean(part**2) + 1e-30)


def error(audio, expected):
    """In dB, against the level of what is expected."""
    assert level(expected) > -70, "what is expected is silence"
    return level(audio - expected) - level(expected)


def preset(voice=None, **keys):
    """A preset of one voice, with _ for - in its keys."""
    keys = {key.replace("_", "-"): value for key, value in keys.items()}
    return {"format": "spectrail-preset", "version": 2, "name": "Test", **keys, "voices": [voice or {}]}


def state(a, b=None, **keys):
    """The plug-in's state with these decks."""
    keys = {key.replace("_", "-"): value for key, value in keys.items()}
    return {"format": "spectrail-plugin", "version": 1, "decks": [a, b or a], **keys}


def render(audio, chosen, *options):
    """`chosen` is a preset or its name."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder / "in.wav", audio)
        if not isinstance(chosen, str):
            (folder / "preset.json").write_text(json.dumps(chosen))
            chosen = folder / "preset.json"
        command = [BIN / "spectrail-cli", "render", folder / "in.wav", folder / "out.wav", "--preset", chosen]
        subprocess.run([*command, "--tail", "0", "--encoding", "float", *options], check=True, capture_output=True)
        return read(folder / "out.wav")
