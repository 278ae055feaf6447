package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.LeafNodeId;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.node.Notes;
import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A joined leaf, as the ingress keeps it for its next control process: in the objects of its Join. */
record JoinNote(TreeId tree, IpAddress leaf, Duration refresh) {
    private static final String PREFIX = "join/";

    static Map<TreeId, List<JoinNote>> inherited(Notes notes) {
        return notes.inheritedKeys().stream()
                .filter(key -> key.startsWith(PREFIX))
                .sorted()
                .flatMap(key -> Stream.ofNullable(notes.read(key, JoinNote::of)))
                .collect(Collectors.groupingBy(JoinNote::tree));
    }

    void write(Notes notes) {
        notes.write(key(), Post.joinObjects(tree, leaf, refresh));
    }

    void erase(Notes notes) {
        notes.erase(key());
    }

    private static JoinNote of(List<RsvpObject> objects) {
        return new JoinNote(
                Post.treeOf(objects),
                Parts.require(objects, LeafNodeId.class).address(),
                Post.refreshIn(Parts.require(objects, TimeValues.class)));
    }

    private String key() {
        return PREFIX + tree.id() + "/" + leaf;
    }
}
