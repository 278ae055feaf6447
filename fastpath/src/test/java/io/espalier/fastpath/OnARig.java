package io.espalier.fastpath;

import io.espalier.shm.command.Command;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a forwarder with one port in and two out. */
abstract class OnARig {
    static final byte[] DATA = Frames.multicast("232.1.1.1", 200, Frames.noise(14, 1));

    Rig rig;
    Cable in;
    Cable left;
    Cable right;

    @BeforeEach
    void plugIn(@TempDir Path directory) throws IOException {
        rig = new Rig(directory);
        in = rig.plug("in");
        left = rig.plug("left");
        right = rig.plug("right");
    }

    @AfterEach
    void unplug() throws InterruptedException {
        rig.close();
    }

    void apply(Command... commands) {
        rig.control.apply(commands);
    }

    void send(byte[]... frames) {
        Stream.of(frames).forEach(in::send);
        rig.run();
    }
}
