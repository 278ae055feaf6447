package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.ResvConfirm;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.object.TimeValues;
import java.util.List;
import java.util.Set;

/**
 * A Resv message (RFC 4875 §6.1).
 *
 * @param others what the core of the engine does not read, and extensions may act on
 */
public record ResvMessage(RsvpHop hop, TimeValues timeValues, Style style, List<RsvpObject> others, List<Flow> flows) {
    private static final Set<Class<?>> OTHERS =
            Set.of(ResvConfirm.class, NotifyRequest.class, AdminStatus.class, PolicyData.class);

    public static ResvMessage of(RsvpMessage message) {
        List<RsvpObject> objects = message.objects();
        RsvpHop hop = Parts.require(objects, RsvpHop.class);
        List<Flow> flows = Flow.listedIn(objects);
        for (Flow flow : flows) {
            flow.lsp().requireFamily(hop.address());
            if (flow.label() == null || flow.flowspec() == null) {
                throw new InvalidMessageException("a flow without a label or a flowspec");
            }
        }
        return new ResvMessage(
                hop,
                Parts.require(objects, TimeValues.class),
                Parts.require(objects, Style.class),
                Parts.passedOn(objects, OTHERS),
                flows);
    }
}
