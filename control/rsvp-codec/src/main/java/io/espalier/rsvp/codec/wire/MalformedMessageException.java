package io.espalier.rsvp.codec.wire;

/** Says why and where decoding stopped. It has no stack trace, so a flood of bad messages costs little. */
public final class MalformedMessageException extends Exception {
    private static final long serialVersionUID = 1;

    private final DecodeError error;
    private final int offset;

    public MalformedMessageException(DecodeError error, int offset) {
        super(error.meaning() + " at byte " + offset, null, false, false);
        this.error = error;
        this.offset = offset;
    }

    public DecodeError error() {
        return error;
    }

    /** Where the faulty message, object, subobject or TLV begins, counted from the start of the input. */
    public int offset() {
        return offset;
    }
}
