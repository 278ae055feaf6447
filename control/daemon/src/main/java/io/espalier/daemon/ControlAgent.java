package io.espalier.daemon;

import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.Sleeper;
import io.espalier.commit.Commits;
import io.espalier.config.RouterConfig;
import io.espalier.text.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentInvoker;
import org.agrona.concurrent.ManyToOneConcurrentLinkedQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that drives the {@link Router}. It sleeps until a socket, a task or a deadline needs it. */
final class ControlAgent implements Agent, Commits.Target {
    private static final Logger LOG = LoggerFactory.getLogger(ControlAgent.class);
    private static final long PAUSE_AFTER_FAULT_NS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Router router;
    private final Sleeper sleeper = new Sleeper();
    private final Queue<Runnable> tasks = new ManyToOneConcurrentLinkedQueue<>();
    private final CompletableFuture<Boolean> ended;
    private final AtomicLong faults = new AtomicLong();

    /** @param ended stops the agent; the agent fails it if the kernel or the shared file cannot be used */
    ControlAgent(Router router, CompletableFuture<Boolean> ended) throws KernelException {
        this.router = router;
        this.ended = ended;
        router.fds().forEach(sleeper::watch);
    }

    /** Works on the calling thread until it is ended. */
    void run() {
        try (AgentInvoker invoker = new AgentInvoker(this::onError, null, this)) {
            invoker.start();
            while (!ended.isDone()) {
                if (invoker.invoke() == 0) {
                    sleeper.sleep(router.quietNs());
                }
            }
        }
    }

    /** From another thread: runs the task on the agent's, and returns its result. */
    <T> T call(Function<Router, T> task) {
        return await(each -> CompletableFuture.completedFuture(task.apply(each)));
    }

    /** From another thread: starts the task on the agent's, and waits for what it promises. */
    <T> T await(Function<Router, CompletableFuture<T>> task) {
        CompletableFuture<T> result = CompletableFuture.completedFuture(router).thenComposeAsync(task, tasks::add);
        sleeper.wake();
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    @Override
    public Optional<String> prepare(RouterConfig next) {
        return await(each -> each.prepare(next));
    }

    @Override
    public void configure(RouterConfig chosen) {
        await(each -> each.configure(chosen));
    }

    /** How many times the agent's work has failed for a fault in Espalier. */
    long faults() {
        return faults.get();
    }

    @Override
    public int doWork() throws KernelException {
        router.tick();
        Runnable task = tasks.poll();
        if (task != null) {
            task.run();
        }
        return router.work() + (task == null ? 0 : 1);
    }

    @Override
    public String roleName() {
        return "control";
    }

    /** One message that meets a fault must not take every tree down with the process. */
    private void onError(Throwable error) {
        if (error instanceof IOException || error instanceof UncheckedIOException) {
            ended.completeExceptionally(new Failure(String.valueOf(error.getMessage()), error));
        } else if (Long.bitCount(faults.incrementAndGet()) == 1) {
            LOG.error("internal error number {}; please report it", faults.get(), error);
        }
        LockSupport.parkNanos(PAUSE_AFTER_FAULT_NS);
    }
}
