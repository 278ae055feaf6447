package io.espalier.shm;

import io.espalier.shm.event.Refusal;

/** Thrown in the fast path to refuse the command in hand. Its message is a sentence for the operator. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Refusal reason;

    public RefusedException(Refusal reason, String sentence) {
        super(sentence, null, false, false);
        this.reason = reason;
    }

    public static RefusedException invalid(String sentence) {
        return new RefusedException(Refusal.INVALID, sentence);
    }

    public Refusal reason() {
        return reason;
    }
}
