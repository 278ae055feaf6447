package io.espalier.fastpath;

import io.espalier.fastpath.bfd.Sessions;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.table.Tables;
import io.espalier.shm.CommandHandler;
import io.espalier.shm.ControlChannel;
import io.espalier.shm.EntryDraft;
import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;

/** Carries out control's commands on the tables and ports. */
final class Commands implements CommandHandler {
    private final Tables tables;
    private final Ports ports;
    private final ControlChannel control;
    private final Sessions bfd;
    private final Injector injector;

    /** Marks everything that is set, so that a sweep can tell what the present control process has not set. */
    private long session;

    Commands(Tables tables, Ports ports, ControlChannel control, Sessions bfd, Injector injector) {
        this.bfd = bfd;
        this.injector = injector;
        this.tables = tables;
        this.ports = ports;
        this.control = control;
    }

    @Override
    public void beginSession() {
        session++;
        tables.nextHops().failover().reportAgain();
        bfd.reportAgain();
    }

    @Override
    public void openPort(PortSpec port) {
        control.report(ports.open(port, session));
    }

    @Override
    public void closePort(String name) {
        ports.close(name);
    }

    @Override
    public void setNextHop(long id, long port, long mac) {
        tables.nextHops().set(id, port, mac, session);
    }

    @Override
    public void removeNextHop(long id) {
        tables.nextHops().remove(id);
    }

    @Override
    public void install(EntryDraft entry) {
        tables.trees().install(entry, session);
    }

    @Override
    public void remove(long key) {
        tables.trees().remove(key);
    }

    @Override
    public void setMatch(Match match, long head) {
        tables.matches().set(match, head, session);
    }

    @Override
    public void removeMatch(Match match) {
        tables.matches().remove(match);
    }

    @Override
    public void setFilter(Match.Multicast traffic, boolean deliver) {
        tables.filters().set(traffic, deliver, session);
    }

    @Override
    public void removeFilter(Match.Multicast traffic) {
        tables.filters().remove(traffic);
    }

    @Override
    public void sweep() {
        bfd.sweep(session);
        tables.sweep(session);
        ports.sweep(session);
    }

    @Override
    public void readTree(long key, CountsWriter counts) {
        tables.trees().read(key, counts);
    }

    @Override
    public void switchNextHop(long id, boolean toBackup) {
        tables.nextHops().switchTo(id, toBackup);
    }

    @Override
    public void setBfd(BfdSpec spec) {
        bfd.set(spec, session);
    }

    @Override
    public void removeBfd(long nextHop) {
        bfd.remove(nextHop);
    }

    @Override
    public long readTable(long position, TableWriter items) {
        return tables.read(position, items);
    }

    @Override
    public void send(Outgoing packet) {
        injector.send(packet);
    }
}
