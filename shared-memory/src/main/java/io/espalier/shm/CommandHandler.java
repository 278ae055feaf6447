package io.espalier.shm;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Names;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import org.agrona.DirectBuffer;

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

    void setFilter(Match.Multicast traffic, boolean deliver);

    void removeFilter(Match.Multicast traffic);

    void sweep();

    void readTree(long key, CountsWriter counts);

    void switchNextHop(long id, boolean toBackup);

    void setBfd(BfdSpec session);

    void removeBfd(long nextHop);

    /** Writes items while there is room, and returns the position to go on from. */
    long readTable(long position, TableWriter items);

    void send(Outgoing packet);

    /** The fields of a {@link Command.Send}, until the call returns. */
    interface Outgoing {
        long nextHop();

        int ttl();

        int labelCount();

        int label(int position);

        DirectBuffer ip();
    }

    /** Takes next hops and entries. An entry's calls come in the order given here: its branches, then its backups. */
    interface TableWriter {
        /** Whether one more item would fit. */
        boolean hasRoom();

        void nextHop(long id, long port, long mac);

        void beginEntry(long key, int fanOut, int backups);

        void treatment(
                Treatment.Payload payload,
                Treatment.TtlMode ttlMode,
                int trafficClass,
                long bitsPerSecond,
                long burstBytes,
                boolean bud);

        void branch(BranchAction action, long target, int backups, int labelCount);

        void label(int label);

        void endEntry();
    }

    /** Takes an entry's counts: first the tree's, then each branch's. */
    interface CountsWriter {
        void tree(long packets, long bytes, long policed, int fanOut);

        void branch(long packets, long bytes, long drops);
    }
}
