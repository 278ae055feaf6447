package io.espalier.benchmarks.traffic.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.benchmarks.traffic.trial.Branch;
import io.espalier.benchmarks.traffic.trial.Fault;
import io.espalier.benchmarks.traffic.trial.Latency;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Throughput;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class ReportsTest {
    private static final Latency LATENCY = new Latency(900, 2000, 3000, 12_340, 50_000, 90_000, 1_500_000);
    private static final List<Throughput> RESULTS = List.of(
            new Throughput(64, 7_440_476, 14_880_952, Fault.LOST, LATENCY, List.of()),
            new Throughput(1518, 0, 812_744, Fault.DAMAGED, null, List.of()));

    @Test
    void theSearchsTableGivesEachRateBesideTheMediums() {
        StringWriter text = new StringWriter();

        Tables.print("Heading", RESULTS, new PrintWriter(text));

        assertThat(text.toString().lines().map(line -> line.strip().replaceAll(" +", " ")))
                .containsSubsequence(
                        "64 7.44Mpps 5Gbps 14.88Mpps 50.0% ##########.......... lost",
                        "1518 none 0bps 812.7kpps 0.0% .................... damaged", "64 0.9 2 3 12.3 50 90 1500");
    }

    @Test
    void theChartHasAPointForEachFigureAndNoneForARateOfZero() throws Exception {
        String svg = Charts.of("Heading", RESULTS);

        int legends = 4;
        assertThat(parse(svg).getElementsByTagName("circle").getLength()).isEqualTo(2 + 1 + 7 + legends);
        assertThat(svg).doesNotContain("NaN", "Infinity");
    }

    @Test
    void aPortsNameStaysTextInAChart() throws Exception {
        Branch branch = new Branch("kernel:<b>&\033", List.of(), 0, 1, 0, 0, 0, 0, 0, null);

        Element svg = parse(Charts.of(new Outcome(1, null, List.of(Fault.LOST), null, List.of(branch))));

        assertThat(svg.getTextContent()).contains("kernel:<b>&\\x{1b}");
    }

    private static Element parse(String svg) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(svg)))
                .getDocumentElement();
    }
}
