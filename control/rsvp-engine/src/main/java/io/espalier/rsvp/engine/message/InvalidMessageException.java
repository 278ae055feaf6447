package io.espalier.rsvp.engine.message;

/** A message decodes, but lacks an object that it needs or holds objects that do not go together. */
public final class InvalidMessageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InvalidMessageException(String reason) {
        super(reason, null, false, false);
    }
}
