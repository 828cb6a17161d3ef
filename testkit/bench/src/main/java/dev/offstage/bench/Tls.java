package dev.offstage.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

/** Puts TLS in front of stand-ins, under a certificate that is made for this run alone. */
final class Tls implements AutoCloseable {
  private static final String PASSWORD = "throwaway";

  private final SSLContext context = SSLContext.getInstance("TLS");
  private final Path trustStore;
  private final List<ServerSocket> listeners = new ArrayList<>();

  private interface Task {
    void run() throws IOException;
  }

  Tls(Path folder) throws IOException, GeneralSecurityException, InterruptedException {
    KeyStore own = makeKey(folder.resolve("server.p12"));
    KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
    factory.init(own, PASSWORD.toCharArray());

    // With the JDK's own authorities, since loading those is part of every cold start.
    Path authorities = Path.of(System.getProperty("java.home"), "lib", "security", "cacerts");
    KeyStore usual = KeyStore.getInstance(authorities.toFile(), (char[]) null);
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    for (String alias : Collections.list(usual.aliases())) {
      trusted.setCertificateEntry(alias, usual.getCertificate(alias));
    }
    trusted.setCertificateEntry("bench", own.getCertificate("bench"));
    trustStore = folder.resolve("trusted.jks");
    try (OutputStream out = Files.newOutputStream(trustStore)) {
      trusted.store(out, PASSWORD.toCharArray());
    }

    TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
    trust.init(trusted);
    context.init(factory.getKeyManagers(), trust.getTrustManagers(), null);
    // A snapshot outlives its session tickets. The JDK issues none that would last over 7 days.
    context.getServerSessionContext().setSessionTimeout(Integer.MAX_VALUE);
  }

  /** Real servers are warm, and this one's first handshakes would be billed to the clients. */
  void warmUp(String url, int handshakes) throws IOException {
    URI server = URI.create(url);
    for (int i = 0; i < handshakes; i++) {
      try (SSLSocket socket =
          (SSLSocket) context.getSocketFactory().createSocket(server.getHost(), server.getPort())) {
        socket.setTcpNoDelay(true);
        socket.startHandshake();
      }
    }
  }

  /** The flag that makes a JVM trust these servers. */
  String trustFlag() {
    return "-Djavax.net.ssl.trustStore=" + trustStore;
  }

  /** The same URL over TLS, on a port of its own so that no connection is shared. */
  String inFrontOf(String url) throws IOException {
    URI plain = URI.create(url);
    InetAddress loopback = InetAddress.getByName(plain.getHost());
    ServerSocket listener = new ServerSocket(0, 0, loopback);
    listeners.add(listener);
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            inBackground(() -> relay(client, new Socket(loopback, plain.getPort())));
          }
        });
    return "https://" + plain.getHost() + ":" + listener.getLocalPort() + plain.getPath();
  }

  private void relay(Socket client, Socket server) throws IOException {
    client.setTcpNoDelay(true);
    server.setTcpNoDelay(true);
    try (server;
        Socket secure = context.getSocketFactory().createSocket(client, null, true)) {
      inBackground(() -> server.getInputStream().transferTo(secure.getOutputStream()));
      secure.getInputStream().transferTo(server.getOutputStream());
    }
  }

  private static KeyStore makeKey(Path file)
      throws IOException, GeneralSecurityException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(Jvm.tool("keytool"), "-genkeypair"));
    words.addAll(List.of("-alias", "bench", "-keyalg", "RSA", "-keysize", "2048"));
    words.addAll(List.of("-dname", "CN=bench", "-ext", "san=ip:127.0.0.1", "-validity", "1"));
    words.addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
    Process keytool = new ProcessBuilder(words).redirectErrorStream(true).start();
    List<String> said = keytool.inputReader().lines().toList();
    Rig.check(keytool.waitFor() == 0, "keytool failed: " + said);
    return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
  }

  private static void inBackground(Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (IOException closed) {
                // One side hung up. If that was early, the client says so.
              }
            },
            "tls");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    for (ServerSocket listener : listeners) {
      listener.close();
    }
  }
}
