// A step of the build: DPF describes the LV2 plug-in, into the current folder.

#include <iostream>

extern "C" void lv2_generate_ttl(const char* binaryStem); // NOLINT(readability-identifier-naming)

int main() {
    std::cout.setstate(std::ios::failbit); // it would report each file
    lv2_generate_ttl("Spectrail");
}
