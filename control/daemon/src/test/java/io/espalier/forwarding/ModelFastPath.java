package io.espalier.forwarding;

import io.espalier.shm.FastPathClient;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** A fast path's tables as plain maps, behind a ring that holds two commands. */
final class ModelFastPath {
    final Map<String, PortSpec> ports = new HashMap<>();
    final Map<NextHopId, Command.SetNextHop> nextHops = new HashMap<>();
    final Map<TreeKey, Command.Install> entries = new HashMap<>();
    final Set<Device> missing = new HashSet<>();
    final List<Command> received = new ArrayList<>();
    int room = Integer.MAX_VALUE;

    private final Queue<Command> ring = new ArrayDeque<>();
    private long sent;

    long send(Command command) {
        if (ring.size() == 2) {
            return FastPathClient.BACK_PRESSURED;
        }
        ring.add(command);
        return ++sent;
    }

    /** Carries out commands until there are no more. */
    void serve(Forwarding control) {
        while (control.flush() > 0 || !ring.isEmpty()) {
            if (ring.isEmpty()) {
                continue;
            }
            long number = sent - ring.size() + 1;
            Command command = ring.remove();
            received.add(command);
            if (command instanceof Command.ReadTable read) {
                control.onEvent(page(number, (int) read.position()), 0);
                continue;
            }
            boolean done = carryOut(command);
            if (done && command instanceof Command.OpenPort open) {
                control.onEvent(
                        new Event.PortStatus(open.port().name(), open.port().mac(), true, 0, "model", false), 0);
            }
            control.onEvent(
                    done
                            ? new Event.Done(number)
                            : new Event.Refused(
                                    number,
                                    Refusal.INVALID,
                                    "cannot " + command.getClass().getSimpleName()),
                    0);
        }
    }

    /** As a new process would be. */
    void restart() {
        List.of(ports, nextHops, entries).forEach(Map::clear);
        ring.clear();
    }

    /** A page holds one entry. */
    private Event.TablePage page(long number, int position) {
        List<Command> rest =
                List.copyOf(entries.values().stream().skip(position).toList());
        return new Event.TablePage(
                number, rest.stream().limit(1).toList(), rest.size() > 1 ? position + 1 : Event.TablePage.END);
    }

    private boolean carryOut(Command command) {
        if (command instanceof Command.OpenPort open) {
            PortSpec port = open.port();
            if (missing.contains(port.device())
                    || ports.values().stream()
                            .anyMatch(other -> other.device().equals(port.device())
                                    && !other.name().equals(port.name()))) {
                return false;
            }
            ports.put(port.name(), port);
        } else if (command instanceof Command.Install install) {
            if (entries.size() >= room && !entries.containsKey(install.key())) {
                return false;
            }
            entries.put(install.key(), install);
        } else if (command instanceof Command.ClosePort close) {
            ports.remove(close.name());
        } else if (command instanceof Command.Remove remove) {
            entries.remove(remove.key());
        } else if (command instanceof Command.SetNextHop hop) {
            nextHops.put(hop.id(), hop);
        } else if (command instanceof Command.RemoveNextHop hop) {
            nextHops.remove(hop.id());
        }
        return true;
    }
}
