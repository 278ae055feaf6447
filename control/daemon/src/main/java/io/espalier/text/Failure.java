package io.espalier.text;

/** Something the user can mend, told in one sentence that says what to do. A command that meets it exits with status 1. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Failure(String sentence) {
        super(sentence);
    }

    public Failure(String sentence, Throwable cause) {
        super(sentence, cause);
    }
}
