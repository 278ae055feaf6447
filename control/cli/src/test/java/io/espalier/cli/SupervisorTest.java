package io.espalier.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SupervisorTest {
    private static final Supervisor.Child STEADY = new Supervisor.Child("steady", wasReady -> List.of("sleep", "600"));

    @Test
    void aChildThatGivesUpBeforeTheRouterIsReadyEndsTheRunWithItsStatus() throws IOException, InterruptedException {
        Supervisor.Child refusing = new Supervisor.Child("refusing", wasReady -> List.of("sh", "-c", "exit 2"));

        assertThat(new Supervisor(() -> false, List.of(STEADY, refusing)).run()).isEqualTo(2);
        assertThat(ProcessHandle.current().children().filter(ProcessHandle::isAlive))
                .isEmpty();
    }

    @Test
    void onceTheRouterHasBeenReadyAChildThatFailsIsStartedAgain() throws IOException, InterruptedException {
        assertThat(startsUntilTheThird(true, "exit 1")).isEqualTo(3);
    }

    @Test
    void aChildThatIsKilledIsStartedAgainEvenBeforeThat() throws IOException, InterruptedException {
        assertThat(startsUntilTheThird(false, "kill -9 $$")).isEqualTo(3);
    }

    private static int startsUntilTheThird(boolean ready, String script) throws IOException, InterruptedException {
        AtomicInteger starts = new AtomicInteger();
        AtomicReference<Supervisor> supervisor = new AtomicReference<>();
        supervisor.set(new Supervisor(() -> ready, List.of(STEADY, new Supervisor.Child("dying", wasReady -> {
            if (starts.incrementAndGet() == 3) {
                supervisor.get().stop();
            }
            return List.of("sh", "-c", script);
        }))));

        assertThat(supervisor.get().run()).isZero();
        return starts.get();
    }
}
