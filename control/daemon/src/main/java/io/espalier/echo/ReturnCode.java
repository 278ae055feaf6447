package io.espalier.echo;

import java.util.stream.Stream;

/** RFC 8029 §3.1, in an operator's words. */
enum ReturnCode {
    MALFORMED(1, "found the request malformed"),
    NOT_UNDERSTOOD(2, "does not understand part of the request"),
    EGRESS(3, "leaf"),
    NO_MAPPING(4, "does not know this LSP"),
    MAPPING_MISMATCH(5, "got the request on another interface or label than expected"),
    UPSTREAM_UNKNOWN(6, "does not know the upstream interface"),
    SWITCHED(8, "label switched"),
    NO_MPLS_FORWARDING(9, "would send it on an interface without MPLS"),
    WRONG_LABEL(10, "has another label for this LSP"),
    NO_LABEL_ENTRY(11, "has no entry for the label"),
    WRONG_PROTOCOL(12, "has no RSVP on that interface"),
    PREMATURE_END(13, "found the label stack too short"),
    SEE_MAPPINGS(14, "label switched"),
    SWITCHED_TO_ANOTHER_FEC(15, "label switched into another LSP");

    private final int number;
    private final String words;

    ReturnCode(int number, String words) {
        this.number = number;
        this.words = words;
    }

    static String words(int number) {
        return Stream.of(values())
                .filter(code -> code.number == number)
                .map(code -> code.words)
                .findFirst()
                .orElse("return code " + number);
    }

    static boolean isTransit(int number) {
        return Stream.of(SWITCHED, SEE_MAPPINGS, SWITCHED_TO_ANOTHER_FEC).anyMatch(code -> code.number == number);
    }

    int number() {
        return number;
    }
}
