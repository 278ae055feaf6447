package io.espalier.benchmarks.traffic.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.cli.Commands;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadOptionsTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            send --tx eth1                                    | expected kernel:eth1, pci:
            send --tx LOOP --rate fast                        | such as 20M or 50kpps
            send --tx LOOP --rate 100                         | without 'pps' is bits a second
            send --tx LOOP --labels 1000                      | need --mac
            send --tx LOOP --labels 1048576                   | from 0 to 1048575, not 1048576
            send --tx LOOP --labels 1048575 --streams 2       | the last stream's label
            send --tx LOOP --group 239.255.255.255 --streams 2 | would be 240.0.0.0
            send --tx LOOP --group ff3e::1 --source 10.0.0.1  | differ in IP version
            send --tx LOOP --group ff3e::1 --size 64          | from 80 to 9234 bytes, not 64
            send --tx LOOP --vlan 0                           | --vlan must be from 1 to 4094
            send --tx LOOP --count 5 --duration 1s            | not both
            send --tx LOOP --count 0                          | must be from 1
            send --tx LOOP --rx LOOP --rx LOOP                | names a port twice
            send --tx LOOP,a=1 --rx LOOP,a=2                  | two ports are called net_ring0
            send --tx LOOP --cores 99999                      | no core 99999
            send --tx LOOP --chart DIR/none/chart.svg         | there is no directory
            search --tx LOOP                                  | give --rx
            search --tx LOOP --rx LOOP --sizes 64,63          | not 63
            search --tx LOOP --rx LOOP --line-rate 5Mpps      | bits a second
            search --tx LOOP --rx LOOP --resolution NaN       | --resolution must be
            receive                                           | give --rx
            pcap DIR                                          | it is a directory
            pcap DIR/large.pcap --rate 100G --duration 1h     | over 16 GiB
            """)
    void theyAreRefusedWithTheirCause(String words, String cause) {
        StringWriter errors = new StringWriter();
        String[] arguments = words.replace("LOOP", "vdev:net_ring0")
                .replace("DIR", directory.toString())
                .split(" ");

        int status = Commands.execute(TrafficCommand.commandLine().setErr(new PrintWriter(errors)), arguments);

        assertThat(errors.toString().lines().findFirst()).get().asString().contains(cause);
        assertThat(status).isEqualTo(2);
        assertThat(directory).isEmptyDirectory();
    }
}
