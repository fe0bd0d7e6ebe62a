pragma ComponentBehavior: Bound

import QtQuick
import Spectrail

// Four octaves of keys, for the mouse and, while it has the focus, for the computer's keys.
Item {
    id: root

    readonly property int lowest: 36
    readonly property int highest: 84
    readonly property string letters: "AWSEDFTGYHUJKOLP"
    readonly property real whiteWidth: width / (whitesBelow(highest) + 1)
    readonly property real blackHeight: 0.6 * height
    // The note of the first letter.
    property int firstLetterNote: 60
    // The notes that are down, by what holds them: a letter, or "mouse".
    property var fingers: ({})
    // The letters that were released a moment ago, and are lifted unless they are pressed again at once.
    property var releasedLetters: []

    signal played(int note, bool down)

    function isBlack(note: int): bool {
        return whitesBelow(note) === whitesBelow(note + 1);
    }
    function whitesBelow(note: int): int {
        return 7 * Math.floor((note - lowest) / 12) + [0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6][note % 12];
    }
    function leftOf(note: int): real {
        return (whitesBelow(note) - (isBlack(note) ? 0.3 : 0)) * whiteWidth;
    }
    function widthOf(note: int): real {
        return (isBlack(note) ? 0.6 : 1) * whiteWidth;
    }
    // -1 for none.
    function noteAt(x: real, y: real): int {
        let found = -1;
        for (let note = lowest; note <= highest; ++note) {
            if (x >= leftOf(note) && x < leftOf(note) + widthOf(note) && (isBlack(note) ? y < blackHeight : found < 0))
                found = note;
        }
        return found;
    }
    // A note of -1 lifts the finger.
    function put(finger: string, note: int): void {
        const before = Object.values(fingers);
        const former = fingers[finger] ?? -1;
        fingers = Object.assign({}, fingers, { [finger]: note });
        if (former >= 0 && !Object.values(fingers).includes(former))
            played(former, false);
        if (note >= 0 && !before.includes(note))
            played(note, true);
    }
    function pressLetter(letter: string): void {
        if (releasedLetters.includes(letter))
            releasedLetters = releasedLetters.filter(released => released !== letter);
        else
            put(letter, firstLetterNote + letters.indexOf(letter));
    }
    function releaseLetter(letter: string): void {
        releasedLetters = releasedLetters.concat(letter);
        lift.restart();
    }
    function liftAll(): void {
        releasedLetters = [];
        for (const finger of Object.keys(fingers))
            put(finger, -1);
    }
    // Its place among the letters, or -1.
    function placeOf(key: int, modifiers: int): int {
        const plain = (modifiers & (Qt.ControlModifier | Qt.AltModifier | Qt.MetaModifier)) === 0;
        return plain && key >= Qt.Key_A && key <= Qt.Key_Z ? letters.indexOf(String.fromCharCode(key)) : -1;
    }

    activeFocusOnTab: true
    Accessible.role: Accessible.Pane
    Accessible.name: "Keyboard"
    Accessible.description: "The letters from A to L play notes. Left and Right change the octave."
    onActiveFocusChanged: liftAll()
    onVisibleChanged: {
        liftAll();
        focus = false;
    }
    Keys.onShortcutOverride: event => event.accepted = placeOf(event.key, event.modifiers) >= 0
    Keys.onPressed: event => {
        const place = placeOf(event.key, event.modifiers);
        event.accepted = place >= 0;
        if (place >= 0 && !event.isAutoRepeat)
            pressLetter(letters[place]);
    }
    Keys.onReleased: event => {
        const place = placeOf(event.key, 0);
        if (place >= 0 && !event.isAutoRepeat)
            releaseLetter(letters[place]);
    }
    Keys.onLeftPressed: firstLetterNote = Math.max(lowest, firstLetterNote - 12)
    Keys.onRightPressed: firstLetterNote = Math.min(highest - 12, firstLetterNote + 12)
    Keys.onEscapePressed: focus = false

    // X11 repeats a held key as a release and a press. On a busy machine, Qt fails to mark some of them as repeats.
    Timer {
        id: lift

        interval: 20
        onTriggered: {
            for (const letter of root.releasedLetters)
                root.put(letter, -1);
            root.releasedLetters = [];
        }
    }
    Repeater {
        model: root.highest - root.lowest + 1
        delegate: Rectangle {
            id: key

            required property int index
            readonly property int note: root.lowest + index
            readonly property bool black: root.isBlack(note)
            readonly property string letter: root.activeFocus ? root.letters.charAt(note - root.firstLetterNote) : ""

            objectName: "note" + note
            x: Math.round(root.leftOf(note))
            z: black ? 1 : 0
            width: Math.round(root.leftOf(note) + root.widthOf(note)) - x - 1
            height: black ? root.blackHeight : root.height
            radius: 2
            color: Object.values(root.fingers).includes(note) ? Theme.accent : black ? Theme.well : Theme.dimText

            TinyCaption {
                y: key.height - height - 2
                width: key.width
                text: key.letter !== "" || key.note % 12 !== 0 ? key.letter : "C" + (key.note / 12 - 1)
                color: key.black ? Theme.dimText : Theme.textOnFill
                horizontalAlignment: Text.AlignHCenter
            }
        }
    }
    MouseArea {
        anchors.fill: parent
        onPressed: mouse => {
            root.forceActiveFocus();
            root.put("mouse", root.noteAt(mouse.x, mouse.y));
        }
        onPositionChanged: mouse => root.put("mouse", root.noteAt(mouse.x, mouse.y))
        onReleased: root.put("mouse", -1)
        onCanceled: root.put("mouse", -1)
    }
    FocusRing {}
}
