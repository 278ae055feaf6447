package io.espalier.rsvp.engine.node;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the engine has the host keep for the next control process, and what the last one left. */
public final class Notes {
    private static final byte FORMAT = 1;

    private final Host host;
    private Map<String, Octets> inherited;
    /** Inherited notes that nothing has written again. They stand until recovery ends. */
    private Set<String> unconfirmed;

    Notes(Host host, Map<String, Octets> inherited) {
        this.host = host;
        this.inherited = inherited;
        this.unconfirmed = new HashSet<>(inherited.keySet());
    }

    /** A note is a list of RSVP objects, behind the number of its format. */
    public void write(String key, List<? extends RsvpObject> objects) {
        ByteBuffer note =
                ByteBuffer.allocate(1 + Encodable.totalLength(objects)).put(FORMAT);
        Encodable.writeAll(objects, note);
        unconfirmed.remove(key);
        host.remember(key, Octets.copyOf(note.array()));
    }

    public void erase(String key) {
        if (inherited.containsKey(key)) {
            unconfirmed.add(key);
        } else {
            host.remember(key, null);
        }
    }

    public Set<String> inheritedKeys() {
        return inherited.keySet();
    }

    /** What an inherited note says; null if there is none, or it cannot be read. */
    public <T> @Nullable T read(String key, Function<List<RsvpObject>, T> reader) {
        Octets note = inherited.get(key);
        if (note == null || note.length() == 0 || note.asBuffer().get(0) != FORMAT) {
            return null;
        }
        try {
            return reader.apply(new WireReader(note.asBuffer().position(1)).all(RsvpObject::read));
        } catch (MalformedMessageException | InvalidMessageException e) {
            return null;
        }
    }

    /** Forgets the inherited notes, and has the host forget those that no longer hold. */
    public void settle() {
        unconfirmed.forEach(key -> host.remember(key, null));
        unconfirmed = new HashSet<>();
        inherited = Map.of();
    }
}
