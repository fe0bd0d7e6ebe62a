#pragma once

#include "app/plugin/link/EditorLink.h"

#include <cstdint>

#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail::plugin::clap {

/// The host's parameters in CLAP, under their own ids and in their own units.
class ClapParameters {
public:
    ClapParameters(const clap_host& host, Instance& instance) : host_(host), instance_(instance) {}

    static ClapParameters& from(const clap_plugin* plugin);
    static const clap_plugin_params functions;

    // The main thread.
    HostCalls hostCalls();
    void notifyOfRestore();

    /// The audio thread, or the main one while the plug-in is not active. Passes on what the editor has done.
    void writeEdits(const clap_output_events* events);

    /// Returns null unless the event sets one of our parameters.
    static const clap_event_param_value* valueIn(const clap_event_header& event);

private:
    struct Change {
        std::uint16_t type = 0;
        int id = 0;
        double value = 0;
    };

    void notifyOfChanges(clap_param_rescan_flags changes);
    bool describe(std::uint32_t index, clap_param_info* info);
    bool getValue(clap_id id, double* value);
    void flush(const clap_input_events* in, const clap_output_events* out);
    void send(const Change& change);

    const clap_host& host_;
    Instance& instance_;
    MacroLabels macroLabels_ = instance_.macroLabels(); ///< as the host last read them
    moodycamel::ReaderWriterQueue<Change> changes_;
};

/// Returns null if the host lacks the extension.
template <class Extension>
const Extension* extensionOf(const clap_host& host, const char* id) {
    return static_cast<const Extension*>(host.get_extension(&host, id));
}

} // namespace spectrail::plugin::clap
