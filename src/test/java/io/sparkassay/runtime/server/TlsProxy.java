package io.sparkassay.runtime.server;

import io.sparkassay.testing.Launched;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;

/** Ends TLS in front of a loopback port, as an ingress does, with a certificate of its own. */
final class TlsProxy implements AutoCloseable {
    private static final String PASSWORD = "test-only";

    private final Path store;
    private final SSLServerSocket listener;

    TlsProxy(Path folder, int backend) throws IOException, GeneralSecurityException {
        store = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        List<String> line = List.of(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD);
        try (Launched generation = Launched.command(folder, Map.of(), line)) {
            generation.assertExit(0);
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        listener = (SSLServerSocket)
                tls.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        SSLParameters http2 = listener.getSSLParameters();
        http2.setApplicationProtocols(new String[] {"h2"});
        listener.setSSLParameters(http2);
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), backend);
                client.setTcpNoDelay(true);
                server.setTcpNoDelay(true);
                inBackground(() -> pipe(client, server));
                inBackground(() -> pipe(server, client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** The JVM options of a client that trusts it. */
    String trustOptions() {
        return "-Djavax.net.ssl.trustStore=" + store + " -Djavax.net.ssl.trustStorePassword=" + PASSWORD;
    }

    private static void pipe(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        }
    }

    private interface Traffic {
        void carry() throws IOException;
    }

    private static void inBackground(Traffic traffic) {
        Thread thread = new Thread(() -> {
            try {
                traffic.carry();
            } catch (IOException e) {
                // One end has hung up.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
