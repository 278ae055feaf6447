package io.espalier.config.yaml;

/** A line of a file, counted from 1. */
public record Place(String file, int line) {
    public BadInputException error(String cause) {
        return new BadInputException(this, cause);
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
