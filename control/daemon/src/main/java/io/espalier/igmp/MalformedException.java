package io.espalier.igmp;

/** A frame claims to be IGMP or MLD, and breaks their rules. */
public final class MalformedException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedException(String cause) {
        super(cause, null, false, false);
    }
}
