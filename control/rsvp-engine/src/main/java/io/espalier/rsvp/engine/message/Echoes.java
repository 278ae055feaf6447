package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Messages that are made of another message's objects, so that they name exactly the state that it named. */
public final class Echoes {
    private static final int SESSION = 1;
    private static final int RSVP_HOP = 3;
    private static final int STYLE = 8;
    private static final int FLOWSPEC = 9;
    private static final int FILTER_SPEC = 10;
    private static final int SENDER_TEMPLATE = 11;
    private static final int SENDER_TSPEC = 12;
    private static final int ADSPEC = 13;
    private static final int S2L_SUB_LSP = 50;

    private static final Set<Integer> ADDRESSING = Set.of(SESSION, RSVP_HOP);
    // Some routers ignore a PathTear or a PathErr without SENDER_TSPEC and ADSPEC.
    private static final Set<Integer> SENDER = Set.of(SENDER_TEMPLATE, SENDER_TSPEC, ADSPEC, S2L_SUB_LSP);
    private static final Set<Integer> FLOWS = Set.of(STYLE, FLOWSPEC, FILTER_SPEC, S2L_SUB_LSP);

    private Echoes() {}

    /** The PathTear for a Path, or the ResvTear for a Resv. */
    public static RsvpMessage tear(RsvpMessage state, List<RsvpObject> passedOn) {
        boolean path = state.type() == MessageType.PATH;
        List<RsvpObject> objects = new ArrayList<>(Parts.ofClasses(state.objects(), ADDRESSING));
        objects.addAll(passedOn);
        objects.addAll(Parts.ofClasses(state.objects(), path ? SENDER : FLOWS));
        return RsvpMessage.of(path ? MessageType.PATH_TEAR : MessageType.RESV_TEAR, objects);
    }

    /** The PathErr or ResvErr that rejects a whole Path or Resv, which need not have been understood. */
    public static RsvpMessage rejection(RsvpMessage rejected, RsvpHop ownHop, ErrorSpec error) {
        boolean path = rejected.type() == MessageType.PATH;
        List<RsvpObject> objects = new ArrayList<>(Parts.ofClasses(rejected.objects(), Set.of(SESSION)));
        if (objects.isEmpty()) {
            throw new InvalidMessageException("no session");
        }
        if (!path) {
            objects.add(ownHop);
        }
        objects.add(error);
        objects.addAll(Parts.ofClasses(rejected.objects(), path ? SENDER : FLOWS));
        return RsvpMessage.of(path ? MessageType.PATH_ERR : MessageType.RESV_ERR, objects);
    }
}
