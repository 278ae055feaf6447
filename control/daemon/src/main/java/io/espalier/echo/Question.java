package io.espalier.echo;

import io.espalier.rsvp.engine.status.Passage.Identity;
import java.nio.BufferUnderflowException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a request's TLVs ask.
 *
 * @param lsp empty if the innermost FEC is not of RSVP
 * @param echoed the padding that the reply should carry
 * @param unknown the mandatory TLVs that are not understood
 */
record Question(
        Optional<Identity> lsp,
        Optional<Audience> audience,
        Optional<Mapping> mapping,
        long jitterMs,
        Optional<Integer> tos,
        List<Tlv> echoed,
        List<Tlv> unknown) {
    private static final int COPY_PAD = 2;
    private static final Set<Integer> KNOWN = Set.of(
            Tlv.TARGET_FEC_STACK,
            Tlv.OLD_MAPPING,
            Tlv.PAD,
            Tlv.VENDOR,
            Tlv.REPLY_TOS,
            Tlv.RESPONDER,
            Tlv.JITTER,
            Tlv.MAPPING);

    /** Empty if the request is malformed. */
    static Optional<Question> of(EchoMessage request) {
        try {
            List<Tlv> tlvs = request.tlvs();
            return first(tlvs, Tlv.TARGET_FEC_STACK)
                    .flatMap(stack -> stack.inner().stream().reduce((outer, inner) -> inner))
                    .map(fec -> of(fec, tlvs));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    private static Question of(Tlv fec, List<Tlv> tlvs) {
        return new Question(
                Fec.decode(fec),
                first(tlvs, Tlv.RESPONDER).flatMap(Audience::decode),
                first(tlvs, Tlv.MAPPING).map(Mapping::decode),
                first(tlvs, Tlv.JITTER)
                        .map(tlv -> Integer.toUnsignedLong(tlv.value().getInt()))
                        .orElse(0L),
                first(tlvs, Tlv.REPLY_TOS).map(tlv -> tlv.value().get() & 0xFF),
                first(tlvs, Tlv.PAD).filter(pad -> pad.value().get() == COPY_PAD).stream()
                        .toList(),
                tlvs.stream()
                        .filter(tlv -> tlv.type() < Tlv.FIRST_OPTIONAL && !KNOWN.contains(tlv.type()))
                        .toList());
    }

    private static Optional<Tlv> first(List<Tlv> tlvs, int type) {
        return tlvs.stream().filter(tlv -> tlv.type() == type).findFirst();
    }
}
