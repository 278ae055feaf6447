package io.espalier.fastpath;

import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.table.Tables;
import io.espalier.shm.ControlChannel;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/** The command thread's duty: it carries out commands, watches links and publishes counters. It owns the tables and ports. */
final class Steward {
    private static final long FREQUENT_MS = 10;
    private static final long OCCASIONAL_MS = 200;
    private static final int ECHO_REQUESTS_PER_POLL = 16;

    private final ControlChannel control;
    private final Tables tables;
    private final Ports ports;
    private final CounterPublisher counters;
    private final FrameQueue echoRequests;
    private final MessageHandler reportEchoRequest = FrameQueue.handler(this::report);
    private final UnsafeBuffer frame = new UnsafeBuffer(0, 0);
    private long frequentAtMs;
    private long occasionalAtMs;

    Steward(ControlChannel control, Tables tables, Ports ports, CounterPublisher counters, FrameQueue echoRequests) {
        this.control = control;
        this.tables = tables;
        this.ports = ports;
        this.counters = counters;
        this.echoRequests = echoRequests;
    }

    void begin() {
        counters.markReady();
        counters.publishResources();
        control.serve(new Commands(tables, ports, control));
    }

    int poll(long nowMs) {
        int commands = control.poll(nowMs);
        counters.countCommands(commands);
        tables.reclaim();
        // The absolute value keeps these going when the clock is set back.
        if (Math.abs(nowMs - occasionalAtMs) >= OCCASIONAL_MS) {
            occasionalAtMs = nowMs;
            ports.reattach();
            counters.publishResources();
        }
        if (Math.abs(nowMs - frequentAtMs) >= FREQUENT_MS) {
            frequentAtMs = nowMs;
            ports.checkLinks(control);
            counters.publishTallies();
        }
        return commands + (control.canReport() ? echoRequests.drain(reportEchoRequest, ECHO_REQUESTS_PER_POLL) : 0);
    }

    private void report(int port, long address, int length) {
        byte[] name = counters.nameOf(port);
        if (name != null) {
            frame.wrap(address, length);
            control.reportEchoRequest(name, frame, 0, length);
        }
    }
}
