package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.net.InetSocketAddress;

/** Where the page and the metrics are served. */
public record WebSettings(IpAddress address, int port) {
    public static final WebSettings DEFAULT = new WebSettings(IpAddress.parse("127.0.0.1"), 9875);

    static WebSettings read(YamlValue value) {
        YamlMapping web = value.mapping("address", "port");
        return new WebSettings(
                web.get("address", address -> address.as(IpAddress::parse), DEFAULT.address()),
                web.get("port", port -> port.integer(1, 0xFFFF), DEFAULT.port()));
    }

    public InetSocketAddress socket() {
        return new InetSocketAddress(address.toInetAddress(), port);
    }
}
