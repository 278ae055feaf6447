package io.espalier.benchmarks.traffic.command;

import io.espalier.address.IpAddress;
import io.espalier.config.Units;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import java.time.Duration;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The {@code espalier traffic} command. */
@Command(
        name = "traffic",
        description = "Send numbered streams through a router, and check every branch.",
        subcommands = {SendCommand.class, SearchCommand.class, ReceiveCommand.class, PcapCommand.class})
public final class TrafficCommand {
    private TrafficCommand() {}

    public static CommandLine commandLine() {
        return new CommandLine(new TrafficCommand())
                .registerConverter(Device.class, reading(PortOptions::device))
                .registerConverter(Duration.class, reading(Units::time))
                .registerConverter(IpAddress.class, reading(IpAddress::parse))
                .registerConverter(MacAddress.class, reading(Units::mac))
                .registerConverter(Rate.class, reading(Rate::parse));
    }

    private static <T> ITypeConverter<T> reading(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }
}
