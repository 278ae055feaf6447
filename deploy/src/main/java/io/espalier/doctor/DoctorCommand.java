package io.espalier.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.Json;
import io.espalier.bindings.process.ThisProcess;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.doctor.Finding.Verdict;
import io.espalier.text.PlainText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "doctor",
        description = "Check that this machine can run a configuration, and say how to mend it. Changes nothing.")
public final class DoctorCommand implements Callable<Integer> {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            defaultValue = "/etc/espalier/router.yaml",
            description = "The configuration. The default is ${DEFAULT-VALUE}.")
    private Path file;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        List<Finding> findings = new Examination(new Machine(Path.of("/")), RouterConfig.read(SourceText.read(file)))
                .findings(ThisProcess.mayRunTheNetwork());
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(Json.indented(findings), UTF_8));
        } else {
            for (Finding finding : findings) {
                out.printf("%-8s %-11s %s%n", finding.verdict().word(), finding.check(), PlainText.of(finding.text()));
                if (finding.cure() != null) {
                    out.printf("%20s %s%n", "run:", PlainText.of(finding.cure()));
                }
            }
        }
        return findings.stream().anyMatch(finding -> finding.verdict() == Verdict.FAULT)
                ? ExitCode.SOFTWARE
                : ExitCode.OK;
    }
}
