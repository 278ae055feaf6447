package io.espalier.config.yaml;

import io.espalier.text.PlainText;

/** Input that cannot be used. The message is one line for the user, and a command that meets it exits with status 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(PlainText.of(message));
    }

    public BadInputException(Place place, String cause) {
        this(place + ": " + cause);
    }
}
