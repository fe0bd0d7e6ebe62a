import QtQuick
import QtQuick.Dialogs
import Spectrail

// Every dialog of the window.
Item {
    id: root

    required property var menus
    readonly property alias browser: browser
    readonly property alias saveSheet: saveSheet
    readonly property alias exportSheet: exportSheet
    readonly property alias takesSheet: takesSheet
    readonly property alias audioSheet: audioSheet
    readonly property alias helpSheet: helpSheet
    readonly property alias aboutSheet: aboutSheet
    readonly property bool anyOpen: browser.visible || saveSheet.visible || exportSheet.visible || takesSheet.visible
        || audioSheet.visible || helpSheet.visible || aboutSheet.visible || prompt.visible || soundDialog.visible
        || presetDialog.visible || folderDialog.visible

    function openSound(): void {
        soundDialog.open();
    }

    function importPresets(): void {
        presetDialog.open();
    }

    // Over the user's own preset, and otherwise under a new name.
    function savePreset(deck: int): void {
        if (!Studio.presets.saveInPlace(deck))
            saveSheet.openFor(deck);
    }

    // Whether the window may close now. If not, it asks.
    function mayQuit(): bool {
        if (!Studio.exporter.busy)
            return true;
        prompt.askToConfirm("Quit", "An export is still running, and would be cancelled.", "Quit", () => Qt.exit(0));
        return false;
    }

    function renameVoice(): void {
        prompt.askForText("Rename the voice", Studio.voices.selectedName, "Rename", name => Studio.voices.rename(name));
    }

    PresetBrowser {
        id: browser

        onImportWanted: presetDialog.open()
        onSaveWanted: saveSheet.openFor(Studio.document.deck)
        onRenameWanted: name => prompt.askForText("Rename the preset", name, "Rename", newName => Studio.presets.rename(name, newName))
        onDeleteWanted: name => prompt.askToConfirm("Delete the preset", `"${name}" will be deleted for good.`, "Delete",
                                                    () => Studio.presets.remove(name))
    }
    SaveSheet { id: saveSheet }
    ExportSheet {
        id: exportSheet

        onFolderWanted: folderDialog.open()
    }
    TakesSheet {
        id: takesSheet

        onFolderWanted: folderDialog.open()
    }
    AudioSheet { id: audioSheet }
    HelpSheet {
        id: helpSheet

        menus: root.menus
    }
    Prompt { id: prompt }
    Sheet {
        id: aboutSheet

        title: "Spectrail " + Studio.version

        Note {
            text: "A spectral reverb: the envelope of each frequency bin of the input shapes noise.\n\n"
                + "The algorithm is FDverb, from Roth, Kumar, Krebs, Wieland and Studer, \"A Frequency-Domain Artificial "
                + "Reverberator Plug-In\" (DAFx 2026).\n\n"
                + "The source is under the MIT licence. This program links FFTW, and so is conveyed under the GNU GPL."
        }
    }
    FileDialog {
        id: soundDialog

        objectName: "sound-dialog"
        title: "Open a sound"
        onAccepted: Studio.transport.openUrl(selectedFile)
    }
    FileDialog {
        id: presetDialog

        objectName: "preset-dialog"
        title: "Import presets"
        fileMode: FileDialog.OpenFiles
        nameFilters: ["Spectrail and FDverb presets (*.json *.yaml *.yml *.xml *.vstpreset)", "All files (*)"]
        onAccepted: {
            const asLayer = browser.visible && browser.layering;
            for (const file of selectedFiles)
                Studio.presets.importFile(file, asLayer);
            if (asLayer)
                browser.close();
        }
    }
    FolderDialog {
        id: folderDialog

        objectName: "folder-dialog"
        title: "Choose the folder for takes and exports"
        onAccepted: Studio.takes.chooseFolder(selectedFolder)
    }
}
