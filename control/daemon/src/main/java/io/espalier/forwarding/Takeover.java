package io.espalier.forwarding;

import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads back what a running fast path holds, for a control process that has just started. */
final class Takeover {
    private final CommandQueue queue;
    private final Consumer<List<Command.Install>> onRead;
    private final List<Command.Install> entries = new ArrayList<>();

    private Takeover(CommandQueue queue, Consumer<List<Command.Install>> onRead) {
        this.queue = queue;
        this.onRead = onRead;
    }

    /** Calls back with every entry, unless the fast path ends first. */
    static void read(CommandQueue queue, Consumer<List<Command.Install>> onRead) {
        new Takeover(queue, onRead).readFrom(0);
    }

    /** An entry in the engine's words. A leaf whose traffic nobody receives has no branch at all. */
    static Inheritance.Entry describe(ForwardingKey key, Command.Install entry, NextHops nextHops) {
        boolean deliver = key instanceof ForwardingKey.InLabel
                && (entry.branches().isEmpty()
                        || !entry.branches().stream().allMatch(Branch.Forward.class::isInstance));
        return new Inheritance.Entry(copies(entry.branches(), nextHops), deliver);
    }

    private static List<Copy> copies(List<? extends Branch> branches, NextHops nextHops) {
        List<Copy> copies = new ArrayList<>();
        for (Branch branch : branches) {
            if (branch instanceof Branch.Forward forward) {
                nextHops.neighbourOf(forward.nextHop())
                        .ifPresent(hop -> copies.add(new Copy(
                                hop.interfaceName(),
                                hop.nextHop(),
                                forward.labels(),
                                copies(forward.backups(), nextHops))));
            }
        }
        return copies;
    }

    private void readFrom(long position) {
        queue.submit(new Command.ReadTable(position), answer -> {
            long next = Event.TablePage.END;
            if (answer instanceof Event.TablePage page) {
                page.items().stream()
                        .filter(Command.Install.class::isInstance)
                        .forEach(item -> entries.add((Command.Install) item));
                next = page.nextPosition();
            }
            if (next == Event.TablePage.END) {
                onRead.accept(entries);
            } else {
                readFrom(next);
            }
        });
    }
}
