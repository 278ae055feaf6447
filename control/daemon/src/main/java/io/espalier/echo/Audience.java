package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import java.util.List;
import java.util.Optional;

/**
 * Who should answer (RFC 6425 §3.2).
 *
 * @param alongTheWay whether the routers on the way to that leaf should too
 */
record Audience(IpAddress address, boolean alongTheWay) {
    // Each is followed by its IPv6 form.
    private static final int EGRESS = 1;
    private static final int NODE = 3;

    static Optional<Audience> decode(Tlv responder) {
        return responder.inner().stream()
                .findFirst()
                .filter(sub -> sub.type() >= EGRESS && sub.type() <= NODE + 1)
                .map(sub -> new Audience(
                        IpAddress.read(sub.type() % 2 == 1 ? IpFamily.IPV4 : IpFamily.IPV6, sub.value()),
                        sub.type() < NODE));
    }

    Tlv encode() {
        int type = (alongTheWay ? EGRESS : NODE) + (address.isIpv4() ? 0 : 1);
        return Tlv.holding(Tlv.RESPONDER, List.of(new Tlv(type, address.toBytes())));
    }
}
