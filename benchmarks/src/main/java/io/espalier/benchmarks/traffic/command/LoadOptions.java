package io.espalier.benchmarks.traffic.command;

import static io.espalier.benchmarks.traffic.command.Checks.require;

import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.benchmarks.traffic.trial.Offer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many frames, how large and how fast. */
final class LoadOptions {
    private static final Duration USUAL_TIME = Duration.ofSeconds(10);

    @Option(names = "--size", paramLabel = "BYTES", description = "With the check sequence. Default: the smallest.")
    private @Nullable Integer size;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            defaultValue = "1kpps",
            description = "Bits a second on the wire, such as 20M, or frames, such as 50kpps. Default: 1kpps.")
    private Rate rate;

    @Option(names = "--duration", paramLabel = "TIME", description = "Default: 10s.")
    private @Nullable Duration duration;

    @Option(names = "--count", paramLabel = "N", description = "This many frames, in place of --duration.")
    private @Nullable Long count;

    Offer offer(Streams streams) {
        int frameBytes = StreamOptions.frameBytes(streams, size);
        double pps = rate.pps(frameBytes);
        require(count == null || duration == null, "give --count or --duration, not both");
        require(duration == null || !duration.isZero(), "--duration must be more than zero");
        Offer offer = count != null
                ? new Offer(frameBytes, pps, count, false)
                : Offer.lasting(duration != null ? duration : USUAL_TIME, frameBytes, pps);
        Checks.inRange("the count of frames", offer.count(), 1, FlowOptions.MOST_FRAMES);
        return offer;
    }
}
