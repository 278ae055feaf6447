package io.espalier.fastpath.table;

import io.espalier.shm.command.Match;

/** Which groups and sources are delivered on which port: matches that lead to a verdict in place of a tree. */
public final class Filters implements AutoCloseable {
    private static final int WITHHOLD = 0;
    private static final int DELIVER = 1;

    private final Matches verdicts;

    Filters(Arena arena) {
        verdicts = new Matches(arena, verdict -> (int) verdict, verdict -> {});
    }

    public boolean withholds(long port, long packet) {
        return verdicts.mayName(port) && verdicts.multicast(port, packet) == WITHHOLD;
    }

    public void set(Match.Multicast traffic, boolean deliver, long session) {
        verdicts.set(traffic, deliver ? DELIVER : WITHHOLD, session);
    }

    public void remove(Match.Multicast traffic) {
        verdicts.remove(traffic);
    }

    void sweep(long session) {
        verdicts.sweep(session);
    }

    @Override
    public void close() {
        verdicts.close();
    }
}
