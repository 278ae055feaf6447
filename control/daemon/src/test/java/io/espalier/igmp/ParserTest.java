package io.espalier.igmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.espalier.address.IpAddress;
import io.espalier.igmp.Message.Entry;
import io.espalier.igmp.Message.Kind;
import io.espalier.igmp.Message.Query;
import io.espalier.igmp.Message.Report;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ParserTest {
    private static final long MAC = 0x0200_0000_0009L;

    @Test
    void olderReportsAndLeavesArePutInTheTermsOfTheNewestVersion() throws MalformedException {
        assertThat(parse(Samples.V2_REPORT)).isEqualTo(report("192.0.2.9", Version.V2, Kind.IS_EXCLUDE, "232.1.1.1"));
        assertThat(parse(Samples.LEAVE)).isEqualTo(report("192.0.2.9", Version.V2, Kind.TO_INCLUDE, "232.1.1.1"));
        assertThat(parse(Samples.MLD_V1_REPORT)).isEqualTo(report("fe80::9", Version.V2, Kind.IS_EXCLUDE, "ff3e::1"));
    }

    @Test
    void aReportKeepsItsSourcesAndPassesOverRecordsOfUnknownTypes() throws MalformedException {
        assertThat(((Report) parse(Samples.V3_REPORT)).entries())
                .containsExactly(
                        new Entry(Kind.ALLOW, ip("232.1.1.1"), ips("10.0.0.1", "10.0.0.2")),
                        new Entry(Kind.TO_EXCLUDE, ip("232.1.1.2"), List.of()));
        assertThat(parse(Samples.MLD_V2_REPORT))
                .isEqualTo(report("fe80::9", Version.V3, Kind.BLOCK, "ff3e::1", "2001:db8::1"));
    }

    @Test
    void theTimesOfAQueryMayBeInFloatingPoint() throws MalformedException {
        assertThat(parse(Samples.MLD_QUERY))
                .isEqualTo(new Query(
                        ip("fe80::9"),
                        Version.V3,
                        ip("::"),
                        List.of(),
                        Duration.ofMillis(32_776),
                        true,
                        3,
                        Duration.ofSeconds(136)));
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1, 232.129.1.1, 10.0.0.1, 01005e010101", "fe80::1, ff3e::8000:1, 2001:db8::1, 333380000001"})
    void aQueryIsReadAsItWasWritten(String from, String group, String source, String mac) throws MalformedException {
        Query query = new Query(
                ip(from), Version.V3, ip(group), ips(source), Duration.ofSeconds(1), true, 2, Duration.ofSeconds(256));
        byte[] frame = Frames.of(query, MAC);
        assertThat(frame).startsWith(Samples.bytes(mac + "020000000009"));
        assertThat(Parser.parse(ByteBuffer.wrap(frame))).contains(query);

        Query older =
                new Query(ip(from), Version.V2, ip(group), List.of(), Duration.ofSeconds(10), false, 0, Duration.ZERO);
        assertThat(Parser.parse(ByteBuffer.wrap(Frames.of(older, MAC)))).contains(older);
    }

    @Test
    void theLinkLocalAddressIsTheOneThatLinuxDerives() {
        assertThat(Frames.linkLocal(0x0211_2233_4455L)).isEqualTo(ip("fe80::11:22ff:fe33:4455"));
    }

    @ParameterizedTest
    @MethodSource("io.espalier.igmp.Samples#all")
    void aMessageThatIsCutShortOrHasABitWrongIsMalformed(String hex) {
        byte[] whole = Samples.bytes(hex);
        for (int length = 0; length < whole.length; length++) {
            assertMalformed(Arrays.copyOf(whole, length));
        }
        whole[whole.length - 1] ^= 1;
        assertMalformed(whole);
    }

    @ParameterizedTest
    @CsvSource({"00340001fe80, 00340002fe80", "3a0005020000, 3a0001020000"})
    void mldFromBeyondTheLinkOrWithoutRouterAlertIsMalformed(String right, String wrong) {
        assertMalformed(Samples.bytes(Samples.MLD_V2_REPORT.replace(right, wrong)));
    }

    @ParameterizedTest
    @CsvSource({"IGMP_V2.pcap, V2", "igmpv3-queries.pcap, V3"})
    void everyFrameOfOtherRoutersAndHostsIsUnderstood(String name, Version version)
            throws IOException, MalformedException {
        String corpus = System.getenv("ESPALIER_CORPUS");
        assumeTrue(corpus != null, "ESPALIER_CORPUS is not set");
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(Path.of(corpus, "captures/tcpdump", name)))
                .order(ByteOrder.LITTLE_ENDIAN);
        List<Message> messages = new ArrayList<>();
        for (int at = 24; at < file.limit(); at += 16 + file.getInt(at + 8)) {
            messages.add(Parser.parse(file.slice(at + 16, file.getInt(at + 8))).orElseThrow());
        }
        assertThat(messages).hasAtLeastOneElementOfType(Query.class).allMatch(each -> each.version() == version);
    }

    private static void assertMalformed(byte[] frame) {
        assertThatExceptionOfType(MalformedException.class).isThrownBy(() -> Parser.parse(ByteBuffer.wrap(frame)));
    }

    private static Message parse(String hex) throws MalformedException {
        return Parser.parse(ByteBuffer.wrap(Samples.bytes(hex))).orElseThrow();
    }

    private static Report report(String from, Version version, Kind kind, String group, String... sources) {
        return new Report(ip(from), version, List.of(new Entry(kind, ip(group), ips(sources))));
    }

    private static IpAddress ip(String text) {
        return IpAddress.parse(text);
    }

    private static List<IpAddress> ips(String... texts) {
        return Stream.of(texts).map(IpAddress::parse).toList();
    }
}
