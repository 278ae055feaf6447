package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes the "Linux cooked" link type, which tells sent packets from received ones. */
@Command(name = "capture", description = "Export the journal's RSVP messages as a pcap file.")
final class CaptureCommand implements Runnable {
    private static final int MAGIC = 0xA1B2C3D4;
    private static final int VERSION_2_4 = 2 << 16 | 4;
    private static final int SNAPSHOT_BYTES = 1 << 18;
    private static final int LINK_TYPE_LINUX_COOKED = 113;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;
    private static final int COOKED_HEADER_BYTES = 16;
    private static final short TO_US = 0;
    private static final short FROM_US = 4;
    private static final short NO_LINK_ADDRESS = (short) 0xFFFE;
    private static final short IPV4 = 0x0800;
    private static final short IPV6 = (short) 0x86DD;

    @Parameters(paramLabel = "FILE", description = "The file to write.")
    private Path file;

    @Option(
            names = "--last",
            paramLabel = "N",
            description = "How many of the newest packets to export (default 10000).")
    private @Nullable Integer last;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        JsonNode messages =
                router.api().get(new Query("/messages").with("last", last).target());
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(ByteBuffer.allocate(FILE_HEADER_BYTES)
                    .putInt(MAGIC)
                    .putInt(VERSION_2_4)
                    .putLong(0)
                    .putInt(SNAPSHOT_BYTES)
                    .putInt(LINK_TYPE_LINUX_COOKED)
                    .array());
            for (JsonNode message : messages) {
                out.write(record(message));
            }
        } catch (IOException e) {
            throw new Failure("cannot write " + file + "; check its directory, permissions and free space", e);
        }
        spec.commandLine().getOut().println(PlainText.of("Wrote " + messages.size() + " packets to " + file + "."));
    }

    private static byte[] record(JsonNode message) {
        byte[] packet = Base64.getDecoder().decode(message.path("packet").asText());
        Instant time = Instant.parse(message.path("time").asText());
        int length = COOKED_HEADER_BYTES + packet.length;
        return ByteBuffer.allocate(RECORD_HEADER_BYTES + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.get(ChronoField.MICRO_OF_SECOND))
                .putInt(length)
                .putInt(length)
                .putShort(message.path("direction").asText().equals("sent") ? FROM_US : TO_US)
                .putShort(NO_LINK_ADDRESS)
                .putShort((short) 0)
                .putLong(0)
                .putShort(packet[0] >> 4 == 4 ? IPV4 : IPV6)
                .put(packet)
                .array();
    }
}
