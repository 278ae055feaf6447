package io.espalier.benchmarks.traffic.command;

import io.espalier.benchmarks.traffic.report.Figures;
import io.espalier.benchmarks.traffic.stream.FrameWriter;
import io.espalier.benchmarks.traffic.stream.Pcap;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.shm.command.MacAddress;
import io.espalier.text.PlainText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "pcap",
        sortOptions = false,
        description = "Write what 'send' would send as a capture, for TRex, pktgen or tcpreplay. Needs no privilege.")
final class PcapCommand implements Callable<Integer> {
    private static final long LARGEST_FILE_GIB = 16;

    @Parameters(paramLabel = "FILE", description = "The capture to write.")
    private Path file;

    @Mixin
    private StreamOptions frames;

    @Mixin
    private LoadOptions load;

    @Option(
            names = "--source-mac",
            paramLabel = "MAC",
            defaultValue = "02:00:00:00:ff:01",
            description = "Default: ${DEFAULT-VALUE}.")
    private MacAddress sourceMac;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Streams streams = frames.streams();
        Offer offer = load.offer(streams);
        Checks.writable(file);
        try (FrameWriter writer = new FrameWriter(streams, offer.frameBytes(), sourceMac)) {
            Checks.require(
                    Pcap.bytes(writer, offer.count()) <= LARGEST_FILE_GIB << 30,
                    Figures.count(offer.count()) + " frames would make a file of over " + LARGEST_FILE_GIB
                            + " GiB: give a lower --count, and let the generator loop");
            Pcap.write(file, writer, offer.count(), offer.pps());
        } catch (IOException e) {
            throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
        }
        spec.commandLine()
                .getErr()
                .println("Wrote " + Figures.count(offer.count()) + " frames of " + offer.frameBytes() + " bytes to "
                        + PlainText.of(file.toString()) + ".");
        return ExitCode.OK;
    }
}
