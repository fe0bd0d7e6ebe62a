#pragma once

// Reading the members of a JSON object as people spell them.

#include "app/presets/core/Json.h"
#include "engine/model/Parameter.h"

#include <functional>
#include <map>
#include <string>

namespace spectrail {

using Fields = std::map<std::string, const Json*, std::less<>>;

/// The members of `object` by their keys in lower case. Throws Error if two then have one key.
Fields fieldsOf(const Json& object);

/// These remove the member, so that the unknown ones remain. A missing one is null, empty or false.
const Json* take(Fields& fields, const std::string& key);
std::string takeText(Fields& fields, const std::string& key);
bool takeFlag(Fields& fields, const std::string& key);

/// For parseValue, and for messages.
std::string textOf(const Json& value);

/// The parameter's word for the value, or else the number.
Json encodeValue(const Parameter& parameter, double value);

} // namespace spectrail
