#include "app/presets/Favourites.h"

#include "app/presets/core/Json.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "engine/base/Error.h"

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

constexpr int favouritesVersion = 1;
constexpr int mostFavouritesBytes = 1 << 22;

} // namespace

bool Favourites::contains(const std::string& name) const {
    return names_.contains(comparableName(name));
}

void Favourites::reread() {
    names_.clear();
    if (!pathExists(file_))
        return;
    try {
        const Json json = parseJson(utf8FromBytes(readUpTo(file_, mostFavouritesBytes)));
        if (json.at("version").get<double>() > favouritesVersion)
            throw Error("A newer version of Spectrail wrote it.");
        for (const Json& name : json.at("names"))
            names_.insert(comparableName(name.get<std::string>()));
    } catch (const Error& error) {
        throw Error("Cannot read your favourites in " + inQuotes(file_) + ". " + error.what());
    } catch (const Json::exception&) {
        throw Error("Your favourites in " + inQuotes(file_) + " are damaged. Mend or delete that file.");
    }
}

void Favourites::set(const std::string& name, bool favourite) {
    reread();
    if (favourite)
        names_.insert(comparableName(name));
    else
        names_.erase(comparableName(name));
    makeFolder(file_.parent_path());
    writeAtomically(
        file_, indentedText({{"format", "spectrail-favourites"}, {"version", favouritesVersion}, {"names", names_}}),
        true);
}

} // namespace spectrail
