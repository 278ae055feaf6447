package io.espalier.benchmarks.traffic.command;

import io.espalier.benchmarks.traffic.report.Charts;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.benchmarks.traffic.trial.Outcome;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "send",
        sortOptions = false,
        description = "Send at one rate. Exits with 1 unless every branch gets every frame once, whole and in order.")
final class SendCommand implements Callable<Integer> {
    @Mixin
    private SendOptions sending;

    @Mixin
    private PortOptions ports;

    @Mixin
    private StreamOptions frames;

    @Mixin
    private LoadOptions load;

    @Mixin
    private Run run;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Streams streams = frames.streams();
        Offer offer = load.offer(streams);
        sending.check();
        return run.on(ports.setup(sending.tx(), offer.frameBytes()), (rig, progress) -> {
            rig.warmUp(streams);
            Outcome outcome = rig.send(streams, offer, progress.sending(offer));
            int status = run.conclude(outcome, progress);
            sending.saveChart(Charts.of(outcome));
            return status;
        });
    }
}
