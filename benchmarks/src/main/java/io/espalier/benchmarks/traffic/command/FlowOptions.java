package io.espalier.benchmarks.traffic.command;

import picocli.CommandLine.Option;

/** What the sender and the receiver must agree on. */
final class FlowOptions {
    /** At the most that a frame's number can hold. */
    static final long MOST_FRAMES = 1L << 48;

    private static final int MOST_STREAMS = 1 << 20;

    @Option(
            names = "--streams",
            paramLabel = "N",
            description = "Streams that take turns, each with the next label and group. Default: 1.")
    private int streams = 1;

    @Option(names = "--udp-port", paramLabel = "PORT", description = "The destination port. Default: 9.")
    private int udpPort = 9;

    int streams() {
        Checks.inRange("--streams", streams, 1, MOST_STREAMS);
        return streams;
    }

    int udpPort() {
        Checks.inRange("--udp-port", udpPort, 1, 0xFFFF);
        return udpPort;
    }
}
