package io.espalier.benchmarks.traffic.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.Json;
import io.espalier.benchmarks.traffic.report.Progress;
import io.espalier.benchmarks.traffic.report.Tables;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Rig;
import io.espalier.cli.Shutdown;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Consumer;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands that open ports share: Ctrl-C ends the work early, and what was seen is still reported. */
final class Run {
    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    private volatile boolean stopped;

    /** Returns an exit status. */
    interface Work {
        int run(Rig rig, Progress progress) throws IOException, InterruptedException;
    }

    int on(Rig.Setup setup, Work work) throws IOException, InterruptedException {
        Progress progress = new Progress(spec.commandLine().getErr());
        return Shutdown.runUntilSignalled(() -> stopped = true, () -> {
            try (Rig rig = new Rig(setup, this::isStopped)) {
                return work.run(rig, progress);
            } finally {
                progress.clear();
            }
        });
    }

    boolean isStopped() {
        return stopped;
    }

    void print(Object result, Consumer<PrintWriter> asText) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(Json.indented(result), UTF_8));
        } else {
            asText.accept(out);
        }
        out.flush();
    }

    /** Prints the outcome, and returns the exit status for it. */
    int conclude(Outcome outcome, Progress progress) {
        progress.clear();
        print(outcome, out -> Tables.print(outcome, out));
        if (outcome.frames() == 0) {
            progress.say("espalier: there was no test frame");
        } else if (!outcome.faults().isEmpty()) {
            progress.say("espalier: " + Tables.verdict(outcome));
        } else {
            return ExitCode.OK;
        }
        return ExitCode.SOFTWARE;
    }
}
