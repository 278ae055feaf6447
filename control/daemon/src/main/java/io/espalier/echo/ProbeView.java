package io.espalier.echo;

import io.espalier.address.IpAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one echo request brought back.
 *
 * @param leaves those that are up and were asked; with a node as the audience, that node
 * @param notUp the leaves that were asked but that signalling has not reached
 * @param downstream where this router sent it
 */
record ProbeView(int lspId, List<IpAddress> leaves, List<IpAddress> notUp, List<Next> downstream, List<Reply> replies) {
    /** @param error what the router says is wrong with this branch */
    record Next(
            IpAddress address,
            List<Integer> labels,
            int mtu,
            @Nullable String error) {
        static Next of(Mapping mapping) {
            boolean fine = mapping.code() == 0 || ReturnCode.isTransit(mapping.code());
            return new Next(
                    mapping.next().address(),
                    mapping.labels(),
                    mapping.mtu(),
                    fine ? null : ReturnCode.words(mapping.code()));
        }
    }

    /**
     * @param role {@code leaf}, {@code transit} or {@code error}
     * @param arrivedAt the address of the interface that got the request, if the router tells
     */
    record Reply(
            IpAddress from,
            String role,
            int code,
            int subcode,
            String text,
            long afterMs,
            @Nullable IpAddress arrivedAt,
            List<Next> downstream) {
        /** Empty if its TLVs are malformed. */
        static Optional<Reply> of(IpAddress from, EchoMessage reply, long afterMs) {
            IpAddress arrivedAt = null;
            List<Next> downstream = new ArrayList<>();
            try {
                for (Tlv tlv : reply.tlvs()) {
                    if (tlv.type() == Tlv.MAPPING) {
                        downstream.add(Next.of(Mapping.decode(tlv)));
                    } else if (tlv.type() == Tlv.INTERFACE_AND_LABELS) {
                        ByteBuffer value = tlv.value();
                        arrivedAt = LinkEnd.read(value.getInt() >>> 24, value).address();
                    }
                }
            } catch (BufferUnderflowException e) {
                return Optional.empty();
            }
            int code = reply.code();
            String role =
                    code == ReturnCode.EGRESS.number() ? "leaf" : ReturnCode.isTransit(code) ? "transit" : "error";
            return Optional.of(new Reply(
                    from, role, code, reply.subcode(), ReturnCode.words(code), afterMs, arrivedAt, downstream));
        }
    }
}
