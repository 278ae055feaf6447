package io.espalier.commit;

import static io.espalier.commit.Commits.Manner.FOR_GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.commit.Commits.Manner;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Commit;
import io.espalier.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitsTest implements Commits.Target {
    private static final Manner FOR_A_MINUTE = new Manner(false, Duration.ofMinutes(1));
    private static final int REFUSED_MTU = 9000;

    @TempDir
    private Path directory;

    private Journal journal;
    private Commits commits;
    private Instant now = Instant.EPOCH;
    private int mtuInEffect;

    @BeforeEach
    void start() throws IOException {
        Path file =
                Files.writeString(directory.resolve("router.yaml"), config(1500).text());
        journal = new Journal(directory.resolve("journal"));
        commits = new Commits(journal, file, false, () -> now);
        configure(commits.running());
        commits.confirmStart();
    }

    @AfterEach
    void stop() {
        journal.close();
    }

    @Override
    public Optional<String> prepare(RouterConfig next) {
        configure(next);
        return mtuInEffect == REFUSED_MTU ? Optional.of("the port is too small") : Optional.empty();
    }

    @Override
    public void configure(RouterConfig chosen) {
        mtuInEffect = chosen.interfaces().get(0).port().mtu();
    }

    @Test
    void aDryRunShowsTheDifferenceAndChangesNothing() {
        Commits.Applied result = commits.apply(config(1600), new Manner(true, null), this);

        assertThat(result.difference())
                .contains("-    mtu: 1500", "+    mtu: 1600")
                .first()
                .asString()
                .startsWith("@@ -3,3");
        assertThat(mtuInEffect).isEqualTo(1500);
        assertThat(journal.lastCommits(9, Commit::cause)).containsExactly("start");
    }

    @Test
    void aRefusedChangeLeavesTheRouterAsItWas() {
        assertThatThrownBy(() -> commits.apply(config(REFUSED_MTU), FOR_GOOD, this))
                .hasMessageContaining("too small");

        assertThat(mtuInEffect).isEqualTo(1500);
        assertThat(commits.current().number()).isEqualTo(1);
    }

    @Test
    void unconfirmedChangesAreUndoneTogetherEvenAfterARestart() throws IOException {
        commits.apply(config(1600), FOR_A_MINUTE, this);
        commits.apply(config(1700), FOR_A_MINUTE, this);
        stop();
        start();

        after(Duration.ofSeconds(59));
        assertThat(mtuInEffect).isEqualTo(1700);
        after(Duration.ofSeconds(1));
        assertThat(mtuInEffect).isEqualTo(1500);
        assertThat(journal.lastCommit().orElseThrow().cause()).isEqualTo("commit 3 was not confirmed; back to 1");
    }

    @Test
    void aConfirmedChangeStays() {
        commits.apply(config(1600), FOR_A_MINUTE, this);
        commits.confirm();
        after(Duration.ofHours(1));

        assertThat(mtuInEffect).isEqualTo(1600);
        assertThatThrownBy(commits::confirm).hasMessageContaining("awaits no confirmation");
    }

    @Test
    void rollbackGoesToTheLastOtherConfigurationOrToANumber() {
        commits.apply(config(1600), FOR_GOOD, this);
        commits.apply(config(1700), FOR_A_MINUTE, this);
        commits.confirm();

        commits.rollback(null, FOR_GOOD, this);
        assertThat(mtuInEffect).isEqualTo(1600);
        commits.rollback(1L, FOR_GOOD, this);
        assertThat(mtuInEffect).isEqualTo(1500);
        assertThat(journal.lastCommits(3, Commit::cause))
                .containsExactly("confirm 3", "rollback to 2", "rollback to 1");
        assertThatThrownBy(() -> commits.rollback(99L, FOR_GOOD, this)).hasMessageContaining("no commit 99");
    }

    @Test
    void theDifferenceOfTwoHugeUnlikeTextsIsOneHunk() {
        String odd = IntStream.range(0, 200_000).mapToObj(i -> "a" + i).collect(Collectors.joining("\n"));

        assertThat(Difference.between(odd, odd.replace('a', 'b'))).hasSize(400_001);
    }

    private void after(Duration time) {
        now = now.plus(time);
        commits.endOverdueTrial(this);
    }

    private static SourceText config(int mtu) {
        return new SourceText(
                "router.yaml",
                "router-id: 10.255.0.1\ninterfaces:\n  - name: core0\n    port: {kernel: eth1}\n    mtu: " + mtu
                        + "\n");
    }
}
