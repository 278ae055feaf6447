package io.espalier.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class RsvpPacketTest {
    @Test
    void anIpv4PathCarriesTheRouterAlertOfRfc2113() {
        RsvpPacket packet = new RsvpPacket(
                IpAddress.parse("10.0.0.1"), IpAddress.parse("10.0.0.2"), 255, true, ByteBuffer.wrap(new byte[] {1, 2
                }));

        assertThat(HexFormat.of().formatHex(packet.encode()))
                .isEqualTo("46c0001a" + "00000000" + "ff2e11ef" + "0a000001" + "0a000002" + "94040000" + "0102");
    }

    @Property(seed = "46", tries = 200)
    void aPacketDecodesToWhatWasEncoded(
            @ForAll boolean ipv6, @ForAll boolean alert, @ForAll @Size(max = 64) byte[] payload) {
        IpAddress source = IpAddress.parse(ipv6 ? "2001:db8::1" : "10.0.0.1");
        IpAddress destination = IpAddress.parse(ipv6 ? "2001:db8::2" : "10.0.0.2");
        RsvpPacket packet = new RsvpPacket(source, destination, 7, alert, ByteBuffer.wrap(payload));

        assertThat(RsvpPacket.decode(ByteBuffer.wrap(packet.encode()))).contains(packet);
    }

    @Property(seed = "46", tries = 2000)
    void noHeaderLeadsOutsideThePacket(@ForAll @Size(max = 80) byte[] bytes) {
        int payload = RsvpPacket.decode(ByteBuffer.wrap(bytes))
                .map(packet -> packet.payload().remaining())
                .orElse(0);

        assertThat(payload).isBetween(0, Math.max(0, bytes.length - 20));
    }
}
