package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;

/**
 * LEAF_NODE_ID: the leaf that asks to join or leave a tree (draft-yasukawa-mpls-rsvp-multicast-01 §6.5).
 *
 * <pre>
 * | Address (32 or 128) |      C-Types 1 and 2
 * </pre>
 */
public record LeafNodeId(IpAddress address) implements RsvpObject {
    @Override
    public int classNum() {
        return ObjectClass.LEAF_NODE_ID.number;
    }

    @Override
    public int cType() {
        return CTypes.of(address, 1);
    }

    @Override
    public int contentsLength() {
        return address.family().bytes();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        address.write(out);
    }
}
