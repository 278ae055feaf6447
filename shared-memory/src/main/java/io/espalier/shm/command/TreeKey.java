package io.espalier.shm.command;

/**
 * Names a forwarding entry.
 *
 * @param value an incoming label, or a negative number for a tree that starts here
 */
public record TreeKey(long value) {
    /** The entry for packets that arrive with this label on top. */
    public static TreeKey inLabel(int label) {
        return new TreeKey(Integer.toUnsignedLong(label));
    }

    /** The entry for packets that a {@link Match} steers into the tunnel of this name. */
    public static TreeKey head(String tunnel) {
        return new TreeKey(Names.digest(tunnel));
    }

    public boolean isHead() {
        return value < 0;
    }
}
