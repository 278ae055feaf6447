package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Picks objects out of a message, in whatever order they came. */
public final class Parts {
    private Parts() {}

    public static <T extends RsvpObject> @Nullable T find(List<RsvpObject> objects, Class<T> kind) {
        for (int index = 0; index < objects.size(); index++) {
            if (kind.isInstance(objects.get(index))) {
                return kind.cast(objects.get(index));
            }
        }
        return null;
    }

    public static <T extends RsvpObject> T require(List<RsvpObject> objects, Class<T> kind) {
        T found = find(objects, kind);
        if (found == null) {
            throw new InvalidMessageException("no " + kind.getSimpleName());
        }
        return found;
    }

    /** The objects of these kinds, and those that RFC 2205 §3.10 has a router pass on: unknown ones, and the
     * secondary routes of point-to-point LSPs. */
    public static List<RsvpObject> passedOn(List<RsvpObject> objects, Set<Class<?>> kinds) {
        List<RsvpObject> kept = new ArrayList<>();
        for (RsvpObject object : objects) {
            if (kinds.contains(object.getClass())
                    || (object instanceof SecondaryExplicitRoute sero && !sero.p2mp())
                    || (object instanceof SecondaryRecordRoute srro && !srro.p2mp())
                    || (object instanceof UnknownObject unknown
                            && unknown.disposition() == UnknownObject.Disposition.FORWARD)) {
                kept.add(object);
            }
        }
        return List.copyOf(kept);
    }

    /** The objects of these Class-Nums, whether or not their C-Types are known. */
    static List<RsvpObject> ofClasses(List<RsvpObject> objects, Set<Integer> classNums) {
        return objects.stream()
                .filter(object -> classNums.contains(object.classNum()))
                .toList();
    }

    /** The runs of objects that each begin with a SESSION. */
    public static List<List<RsvpObject>> bySession(List<RsvpObject> objects) {
        List<List<RsvpObject>> sessions = new ArrayList<>();
        for (RsvpObject object : objects) {
            if (object instanceof Session) {
                sessions.add(new ArrayList<>());
            }
            if (!sessions.isEmpty()) {
                sessions.get(sessions.size() - 1).add(object);
            }
        }
        return sessions;
    }

    public static void addIfPresent(List<RsvpObject> objects, @Nullable RsvpObject object) {
        if (object != null) {
            objects.add(object);
        }
    }
}
