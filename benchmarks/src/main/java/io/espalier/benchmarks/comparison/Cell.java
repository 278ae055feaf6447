package io.espalier.benchmarks.comparison;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A frame size, with the check sequence, and a fan-out. */
record Cell(int frameBytes, int fanOut) {
    private static final Pattern TEXT = Pattern.compile("([0-9]{1,4})x([0-9]{1,2})");
    private static final int MAX_FAN_OUT = 31;

    Cell {
        if (frameBytes < 64 || frameBytes > 1518 || fanOut < 1 || fanOut > MAX_FAN_OUT) {
            throw new IllegalArgumentException("a cell has 64 to 1518 bytes, and a fan-out of 1 to " + MAX_FAN_OUT);
        }
    }

    static Cell parse(String text) {
        Matcher parts = TEXT.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected frame bytes and fan-out, such as 64x4");
        }
        return new Cell(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    @Override
    public String toString() {
        return frameBytes + " x " + fanOut;
    }
}
