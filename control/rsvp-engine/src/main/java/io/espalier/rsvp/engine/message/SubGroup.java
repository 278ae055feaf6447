package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.Sender;

/** The name of one of the Path messages that signal an LSP (RFC 4875 §4.3). Both fields are opaque. */
public record SubGroup(IpAddress originator, int id) {
    /** Stands for the only Path message of a point-to-point LSP. */
    public static final SubGroup NONE = new SubGroup(IpAddress.unspecified(IpFamily.IPV4), -1);

    static SubGroup of(Sender sender) {
        return sender instanceof Sender.P2mp p2mp ? new SubGroup(p2mp.subGroupOriginatorId(), p2mp.subGroupId()) : NONE;
    }
}
