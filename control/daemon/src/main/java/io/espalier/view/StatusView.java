package io.espalier.view;

import io.espalier.address.IpAddress;
import io.espalier.shm.FastPathClient;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the two processes are.
 *
 * @param recovering whether trees that outlived a restart of control are still being signalled again
 * @param problems a sentence for each part of the configuration that is not in effect, and for a full disk
 */
public record StatusView(
        boolean ready,
        boolean recovering,
        IpAddress routerId,
        long commit,
        ProcessView fastpath,
        ProcessView control,
        List<String> problems) {
    /** Far longer than a busy machine keeps a process waiting. */
    private static final long LONGEST_SILENCE_MS = 10_000;

    record ProcessView(@Nullable Long pid, boolean ready) {}

    public static StatusView of(RouterParts router, boolean started, long commit, List<String> otherProblems) {
        Optional<FastPathClient.Status> fastPath = router.fastPath().status();
        boolean forwarding = router.forwarding().isReady()
                && fastPath.filter(status -> status.heartbeatAgeMs() < LONGEST_SILENCE_MS)
                        .isPresent();
        return new StatusView(
                started && forwarding,
                router.engine().isRecovering(),
                router.config().routerId(),
                commit,
                new ProcessView(fastPath.map(FastPathClient.Status::pid).orElse(null), forwarding),
                new ProcessView(ProcessHandle.current().pid(), started),
                Stream.of(
                                router.forwarding().problems().stream(),
                                otherProblems.stream(),
                                router.guard().problems().stream(),
                                router.paths().problem().stream())
                        .flatMap(problems -> problems)
                        .toList());
    }
}
