package io.espalier.benchmarks.traffic.command;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "receive",
        sortOptions = false,
        description = "Check frames that 'send' sends from elsewhere, or that another generator replays from 'pcap'.")
final class ReceiveCommand implements Callable<Integer> {
    @Mixin
    private PortOptions ports;

    @Mixin
    private FlowOptions flow;

    @Option(names = "--size", paramLabel = "BYTES", description = "The size of the frames sent, if over 1518.")
    private int size = 1518;

    @Option(names = "--count", paramLabel = "N", description = "How many are sent. Default: up to the highest seen.")
    private @Nullable Long count;

    @Mixin
    private Run run;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ports.requireBranches();
        Checks.inRange("--size", size, 1, StreamOptions.LARGEST_FRAME);
        if (count != null) {
            Checks.inRange("--count", count, 1, FlowOptions.MOST_FRAMES);
        }
        long expected = count == null ? 0 : count;
        int udpPort = flow.udpPort();
        int streams = flow.streams();
        return run.on(ports.setup(null, size), (rig, progress) -> {
            progress.say("Waiting for test frames to UDP port " + udpPort + ". Ctrl-C ends it.");
            return run.conclude(rig.receive(udpPort, streams, expected, progress.receiving()), progress);
        });
    }
}
