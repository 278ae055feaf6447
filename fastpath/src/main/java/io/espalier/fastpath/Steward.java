package io.espalier.fastpath;

import io.espalier.fastpath.bfd.Sessions;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.host.HostClass;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.table.Tables;
import io.espalier.shm.ControlChannel;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/** The command thread's duty: it carries out commands, watches links and publishes counters. It owns the tables and ports. */
final class Steward {
    /** How often links are looked at while some branch has a backup to move to. */
    private static final long WATCHFUL_MS = 4;

    private static final long FREQUENT_MS = 10;
    private static final long OCCASIONAL_MS = 200;
    private static final int ECHO_REQUESTS_PER_POLL = 16;

    private final ControlChannel control;
    private final Tables tables;
    private final Ports ports;
    private final CounterPublisher counters;
    private final Sessions bfd;
    private final Commands commands;
    private final FrameQueue echoRequests;
    private final MessageHandler reportEchoRequest = FrameQueue.handler(this::report);
    private final UnsafeBuffer frame = new UnsafeBuffer(0, 0);
    private long linksAtMs;
    private long frequentAtMs;
    private long occasionalAtMs;

    Steward(
            ControlChannel control,
            Tables tables,
            Ports ports,
            CounterPublisher counters,
            Sessions bfd,
            Forwarder.Hookup hookup) {
        this.control = control;
        this.tables = tables;
        this.ports = ports;
        this.counters = counters;
        this.bfd = bfd;
        echoRequests = hookup.queues().of(HostClass.ECHO);
        commands = new Commands(
                tables,
                ports,
                control,
                bfd,
                new Injector(tables.nextHops(), ports, hookup.queues().fromHost(), hookup.wakeSender()));
    }

    void begin() {
        counters.markReady();
        counters.publishResources();
        control.serve(commands);
    }

    int poll(long nowMs) {
        int count = control.poll(nowMs);
        counters.countCommands(count);
        tables.reclaim();
        // The absolute value keeps these going when the clock is set back.
        if (Math.abs(nowMs - occasionalAtMs) >= OCCASIONAL_MS) {
            occasionalAtMs = nowMs;
            ports.reattach();
            counters.publishResources();
        }
        if (Math.abs(nowMs - frequentAtMs) >= FREQUENT_MS) {
            frequentAtMs = nowMs;
            counters.publishTallies();
        }
        if (Math.abs(nowMs - linksAtMs) >= (tables.nextHops().failover().protectsAny() ? WATCHFUL_MS : FREQUENT_MS)) {
            linksAtMs = nowMs;
            ports.checkLinks(control);
        }
        bfd.report(control);
        tables.nextHops().report(control);
        return count + (control.canReport() ? echoRequests.drain(reportEchoRequest, ECHO_REQUESTS_PER_POLL) : 0);
    }

    private void report(int port, long address, int length) {
        byte[] name = counters.nameOf(port);
        if (name != null) {
            frame.wrap(address, length);
            control.reportEchoRequest(name, frame, 0, length);
        }
    }
}
