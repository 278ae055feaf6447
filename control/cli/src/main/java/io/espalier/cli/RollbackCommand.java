package io.espalier.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "rollback", description = "Go back to an earlier configuration.")
final class RollbackCommand implements Runnable {
    @Parameters(
            paramLabel = "COMMIT",
            arity = "0..1",
            description = "A number from 'espalier history'; by default the last configuration that differs.")
    private @Nullable Long commit;

    @Mixin
    private ChangeOptions change;

    @Mixin
    private RouterOption router;

    @Override
    public void run() {
        change.print(router.api().post(change.on("/rollback").with("commit", commit)));
    }
}
