package io.espalier.shm;

import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;

/**
 * What the fast path does for each {@link Command}. A method that returns has carried it out; one that throws {@link
 * RefusedException} has not. The frequent commands come as numbers, so that they allocate nothing.
 */
public interface CommandHandler {
    /** A control process has connected. What was set before now is stale until it is set again. */
    void beginSession();

    void openPort(PortSpec port);

    void closePort(String name);

    /** The port is the {@link Names#digest} of its name. */
    void setNextHop(long id, long port, long mac);

    void removeNextHop(long id);

    void install(EntryDraft entry);

    void remove(long key);

    void setMatch(Match match, long head);

    void removeMatch(Match match);

    void sweep();

    void readTree(long key, CountsWriter counts);

    /** Takes an entry's counts: first the tree's, then each branch's. */
    interface CountsWriter {
        void tree(long packets, long bytes, long policed, int fanOut);

        void branch(long packets, long bytes, long drops);
    }
}
