package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.Passage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * Decides the answer to a well-formed request (RFC 8029 §4.4, RFC 6425 §4.2).
 *
 * @param knowsLabel whether any LSP has this incoming label
 */
record Judge(Addresses addresses, Function<Passage.Identity, List<Passage>> passages, IntPredicate knowsLabel) {
    private static final int FIRST_UNRESERVED_LABEL = 16;

    /** A reply is never fragmented, so it tells of no more branches than fit the smallest IPv6 link. */
    private static final int MAPPING_BYTES = 1100;

    /** @param depth in the label stack, counted from the bottom */
    record Verdict(IpAddress from, ReturnCode code, int depth, List<Tlv> tlvs) {}

    /** Empty if this router should keep silent. */
    Optional<Verdict> judge(Arrival arrival, Question question, IpAddress self) {
        Optional<Audience> others = question.audience().filter(audience -> !addresses.isOwn(audience.address()));
        if (others.isPresent() && !others.get().alongTheWay()) {
            return Optional.empty();
        }
        List<Passage> known = question.lsp().map(passages).orElse(List.of());
        List<Integer> labels = arrival.labels();
        int bottom = labels.get(labels.size() - 1);
        Optional<Verdict> verdict = known.stream()
                .filter(passage -> passage.inLabel() != null && passage.inLabel() == bottom)
                .findFirst()
                .map(passage -> asMember(arrival, question, passage, self))
                .orElseGet(() -> Optional.of(asStranger(arrival, !known.isEmpty(), self)));
        return verdict.map(found -> withArrival(found, arrival, question, self));
    }

    private Optional<Verdict> asMember(Arrival arrival, Question question, Passage passage, IpAddress self) {
        Optional<IpAddress> towards =
                question.audience().filter(Audience::alongTheWay).map(Audience::address);
        boolean egress =
                !passage.endsAs().isEmpty() && towards.map(addresses::isOwn).orElse(true);
        List<Passage.Way> ways = passage.ways().stream()
                .filter(way -> towards.map(way.leaves()::contains).orElse(true))
                .toList();
        if (!egress && ways.isEmpty() && towards.isPresent()) {
            return Optional.empty();
        }
        if (question.mapping().filter(expected -> !fits(expected, arrival)).isPresent()) {
            return Optional.of(new Verdict(self, ReturnCode.MAPPING_MISMATCH, 1, List.of()));
        }
        List<Tlv> mappings = question.mapping().isPresent() ? mappings(ways) : List.of();
        // The ingress knows a leaf by the address that it signalled.
        IpAddress from = passage.endsAs().stream()
                .filter(leaf -> leaf.family() == self.family())
                .findFirst()
                .orElse(self);
        ReturnCode transit = mappings.isEmpty() ? ReturnCode.SWITCHED : ReturnCode.SEE_MAPPINGS;
        ReturnCode code = egress ? ReturnCode.EGRESS : transit;
        return Optional.of(new Verdict(from, code, code == ReturnCode.SEE_MAPPINGS ? 0 : 1, mappings));
    }

    private Verdict asStranger(Arrival arrival, boolean knowsLsp, IpAddress self) {
        List<Integer> labels = arrival.labels().stream()
                .dropWhile(label -> label < FIRST_UNRESERVED_LABEL)
                .toList();
        if (!labels.isEmpty() && !knowsLabel.test(labels.get(0))) {
            return new Verdict(self, ReturnCode.NO_LABEL_ENTRY, labels.size(), List.of());
        }
        // Inside a bypass or a segment, a router switches a label without knowing the tree that it carries.
        boolean carrying = labels.size() > 1 || (!knowsLsp && !arrival.request().has(EchoMessage.VALIDATE_FEC));
        if (!labels.isEmpty() && arrival.hasExpired() && carrying) {
            return new Verdict(self, ReturnCode.SWITCHED, labels.size(), List.of());
        }
        return new Verdict(self, knowsLsp ? ReturnCode.WRONG_LABEL : ReturnCode.NO_MAPPING, 1, List.of());
    }

    /** RFC 8029 §3.4: ALLROUTERS waives both checks, and a loopback address that of the interface. */
    private boolean fits(Mapping expected, Arrival arrival) {
        LinkEnd end = expected.next();
        if (end.router().isMulticast()) {
            return true;
        }
        boolean rightLink = end.router().toInetAddress().isLoopbackAddress()
                || (addresses.isOwn(end.router())
                        && (end.port() == null || addresses.isOn(arrival.port(), end.port())));
        List<Integer> labels = expected.labels().stream()
                .filter(label -> label != Mapping.IMPLICIT_NULL)
                .toList();
        return rightLink && (expected.labels().isEmpty() || labels.equals(arrival.labels()));
    }

    private List<Tlv> mappings(List<Passage.Way> ways) {
        List<Tlv> tlvs = new ArrayList<>();
        int room = MAPPING_BYTES;
        for (Passage.Way way : ways) {
            Tlv tlv = addresses.mapping(way.copy()).encode();
            room -= tlv.length();
            if (room < 0) {
                break;
            }
            tlvs.add(tlv);
        }
        return tlvs;
    }

    /** Adds the Interface and Label Stack TLV (RFC 8029 §3.7) where it is wanted. */
    private Verdict withArrival(Verdict verdict, Arrival arrival, Question question, IpAddress self) {
        boolean asked = question.mapping()
                .filter(mapping -> (mapping.flags() & Mapping.WANTS_INTERFACE) != 0)
                .isPresent();
        if (!asked && verdict.code() != ReturnCode.MAPPING_MISMATCH) {
            return verdict;
        }
        LinkEnd end = addresses.nearEnd(arrival.port(), self);
        ByteBuffer to = ByteBuffer.allocate((1 + arrival.stack().size()) * Integer.BYTES + end.length());
        end.write(to.putInt(end.addressType() << 24));
        arrival.stack().forEach(to::putInt);
        List<Tlv> tlvs = new ArrayList<>(verdict.tlvs());
        tlvs.add(new Tlv(Tlv.INTERFACE_AND_LABELS, to.array()));
        return new Verdict(verdict.from(), verdict.code(), verdict.depth(), tlvs);
    }
}
