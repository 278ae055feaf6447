package io.espalier.forwarding;

import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.StaticLsp;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the configuration alone puts in the fast path: ports, static LSPs and matches. Each thing is known by the command
 * that would take it away.
 */
final class ConfiguredState {
    private final CommandQueue queue;
    private final NextHops nextHops;
    private final Map<Command, Command> wanted = new LinkedHashMap<>();
    private final Map<Command, String> refusals = new LinkedHashMap<>();

    ConfiguredState(CommandQueue queue, NextHops nextHops) {
        this.queue = queue;
        this.nextHops = nextHops;
    }

    static TreeKey key(StaticLsp lsp) {
        return lsp.inLabel() != null
                ? TreeKey.inLabel(lsp.inLabel())
                : TreeKey.head(Objects.requireNonNull(lsp.name()));
    }

    /** The commands that make the configuration's things, in the order to send them, by the ones that undo them. */
    Map<Command, Command> plan(RouterConfig config) {
        Map<Command, Command> plan = new LinkedHashMap<>();
        config.interfaces()
                .forEach(each -> plan.put(new Command.ClosePort(each.name()), new Command.OpenPort(each.port())));
        config.interfaces().stream()
                .filter(each -> each.igmp().isPresent())
                .flatMap(each -> FilterState.everyGroupOn(each.name()))
                .forEach(all -> plan.put(new Command.RemoveFilter(all), new Command.SetFilter(all, false)));
        for (StaticLsp lsp : config.staticLsps()) {
            plan.put(new Command.Remove(key(lsp)), install(lsp));
            steer(lsp.traffic(), key(lsp), plan);
        }
        config.tunnels()
                .forEach(
                        each -> steer(each.traffic(), TreeKey.head(each.tunnel().name()), plan));
        return plan;
    }

    Command.Install install(StaticLsp lsp) {
        return new Command.Install(
                key(lsp), lsp.branches().stream().map(this::branch).toList(), lsp.treatment());
    }

    /** Sends what is new or changed among the commands that pass the filter, and what was refused before. */
    void add(Map<Command, Command> plan, Predicate<Command> filter) {
        freeDevicesFor(plan);
        plan.forEach((undo, command) -> {
            if (filter.test(command) && (!command.equals(wanted.put(undo, command)) || refusals.containsKey(undo))) {
                send(undo, command);
            }
        });
    }

    /** Takes away what is not in the plan, and puts the rest in the plan's order. */
    void keepOnly(Map<Command, Command> plan) {
        List<Command> undos = new ArrayList<>(wanted.keySet());
        Collections.reverse(undos);
        undos.stream().filter(undo -> !plan.containsKey(undo)).forEach(this::remove);
        wanted.clear();
        wanted.putAll(plan);
    }

    boolean wants(Command undo) {
        return wanted.containsKey(undo);
    }

    void resend() {
        refusals.clear();
        wanted.forEach(this::send);
    }

    /** A port that was missing may be there now. */
    void retryRefused() {
        wanted.forEach((undo, command) -> {
            if (refusals.containsKey(undo)) {
                send(undo, command);
            }
        });
    }

    /** Why each thing is not in effect, by the command that would take it away. */
    Map<Command, String> refusals() {
        return new LinkedHashMap<>(refusals);
    }

    Stream<Command.Install> entries() {
        return wanted.values().stream()
                .filter(Command.Install.class::isInstance)
                .map(Command.Install.class::cast);
    }

    /** A device that changes hands must be closed under its old name first. Its VLANs close with it. */
    private void freeDevicesFor(Map<Command, Command> plan) {
        Map<String, String> owners = new HashMap<>();
        ports(plan).forEach(port -> owners.put(InterfaceConfig.identity(port.device()), port.name()));
        Set<String> displaced = ports(wanted)
                .filter(port -> !owners.getOrDefault(InterfaceConfig.identity(port.device()), port.name())
                        .equals(port.name()))
                .map(PortSpec::name)
                .collect(Collectors.toSet());
        ports(wanted)
                .filter(port -> displaced.contains(port.name())
                        || (port.device().kind() == Device.Kind.VLAN
                                && displaced.contains(port.device().name())))
                .toList()
                .forEach(port -> remove(new Command.ClosePort(port.name())));
    }

    private void remove(Command undo) {
        wanted.remove(undo);
        refusals.remove(undo);
        queue.submit(undo, answer -> refusals.remove(undo));
    }

    private void send(Command undo, Command command) {
        queue.submit(command, answer -> {
            if (answer instanceof Event.Refused refused) {
                refusals.put(undo, refused.sentence());
            } else {
                refusals.remove(undo);
            }
        });
    }

    private Branch branch(StaticLsp.Branch branch) {
        if (branch instanceof StaticLsp.ToNeighbour to) {
            return new Branch.Forward(nextHops.neighbour(to.interfaceName(), to.nextHop()), to.labels());
        }
        if (branch instanceof StaticLsp.ToMac to) {
            return new Branch.Forward(nextHops.fixed(to.interfaceName(), to.mac()), to.labels());
        }
        return new Branch.Deliver(((StaticLsp.Deliver) branch).interfaceName());
    }

    private static void steer(List<Match> traffic, TreeKey head, Map<Command, Command> plan) {
        traffic.forEach(match -> plan.put(new Command.RemoveMatch(match), new Command.SetMatch(match, head)));
    }

    private static Stream<PortSpec> ports(Map<Command, Command> plan) {
        return plan.values().stream()
                .flatMap(command -> command instanceof Command.OpenPort open ? Stream.of(open.port()) : Stream.empty());
    }
}
