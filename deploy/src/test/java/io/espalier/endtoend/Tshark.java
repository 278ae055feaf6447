package io.espalier.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Wireshark's opinion of some frames. Their capture file stays, to be looked at after a failure. */
final class Tshark {
    /** Wireshark 4.0 expects the IPv6 P2MP FEC as RFC 6425 had it before erratum 3306, with a P2MP ID of 128 bits. */
    private static final String FAULTY = """
            _ws.expert.group == "Checksum" || ((_ws.malformed || _ws.expert.severity == error) && \
            !(mpls_echo.tlv.fec.type == 18 && _ws.expert.message contains "claimed 44, should be 56"))\
            """;

    private final Path file;

    Tshark(Path file, List<byte[]> frames) {
        this.file = file;
        try {
            Files.createDirectories(file.getParent());
            writePcap(frames);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One line for each frame that passes the filter, with the values of the field between commas. */
    List<String> field(String filter, String field) {
        return read("-Y", filter, "-T", "fields", "-e", field);
    }

    void assertNothingMalformed() {
        assertThat(read("-Y", FAULTY))
                .as("frames in %s that are malformed or have a wrong checksum", file)
                .isEmpty();
        // Wireshark gives its verdict on an RSVP checksum only as text, and on a Bundle's only for the messages inside.
        List<String> lines = read("-Y", "rsvp && !icmp && !icmpv6", "-O", "rsvp");
        long messages = lines.stream()
                .filter(line -> line.contains("Message Type: ") && !line.contains("BUNDLE"))
                .count();
        assertThat(lines.stream()
                        .filter(line -> line.matches(" *Message Checksum: .*\\[correct]"))
                        .count())
                .as("RSVP messages in %s with the right checksum", file)
                .isPositive()
                .isEqualTo(messages);
    }

    private List<String> read(String... options) {
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", file.toString()));
        command.addAll(List.of("-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE"));
        command.addAll(List.of(options));
        return Shell.output(new ProcessBuilder(command)).lines().toList();
    }

    private void writePcap(List<byte[]> frames) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            // The magic number, version 2.4, no time zone or accuracy, the longest frame, and Ethernet.
            for (int word : new int[] {0xA1B2C3D4, 0x0002_0004, 0, 0, 0xFFFF, 1}) {
                out.writeInt(word);
            }
            for (byte[] frame : frames) {
                out.writeLong(0);
                out.writeInt(frame.length);
                out.writeInt(frame.length);
                out.write(frame);
            }
        }
    }
}
