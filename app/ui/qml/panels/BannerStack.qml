import QtQuick

// Arranges its banners. The latest is in view, and beside it the latest that offers an action. When it is expanded, all
// are, one below the other.
Item {
    required property int lineHeight
    property bool expanded: false
    // Those that have a text, the latest last.
    property var banners: []
    readonly property Item latest: banners[banners.length - 1] ?? null
    readonly property Item offer: banners.filter(each => each.actionText !== "").pop() ?? null
    readonly property bool split: !expanded && offer !== null && offer !== latest
    readonly property int spacing: 2

    function raise(banner: Item): void {
        banners = banners.filter(each => each !== banner).concat([banner]);
    }

    function drop(banner: Item): void {
        banners = banners.filter(each => each !== banner);
        if (banners.length === 0)
            expanded = false;
    }

    function topOf(banner: Item): real {
        const above = expanded ? banners.slice(0, Math.max(0, banners.indexOf(banner))) : [];
        return above.reduce((sum, each) => sum + each.height + spacing, 0);
    }

    implicitHeight: latest ? topOf(latest) + latest.height : 0
}
