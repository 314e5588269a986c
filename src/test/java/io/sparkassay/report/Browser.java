package io.sparkassay.report;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.finding.Words;
import io.sparkassay.saved.Json;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.print.PageSize;
import org.openqa.selenium.print.PrintOptions;

/** Headless Chromium from the PATH. Starting it skips the test where there is none. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    Browser() {
        Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<File> chromedriver = onPath("chromedriver");
        assumeTrue(chromium.isPresent() && chromedriver.isPresent(), "Chromium and chromedriver are not on the PATH");
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--window-size=1400,1300");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.PERFORMANCE, "ALL", LogType.BROWSER, "SEVERE"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver.get())
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
    }

    void open(Path page, String fragment) {
        driver.get(page.toUri() + "#" + fragment);
    }

    /** Lays pages out as a laptop or a phone of this width would. */
    void screen(int width, int height, boolean phone) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of(
                        "width",
                        width,
                        "screenWidth",
                        width,
                        "height",
                        height,
                        "screenHeight",
                        height,
                        "deviceScaleFactor",
                        1,
                        "mobile",
                        phone));
    }

    /** The start of the text of each such element that reaches past the screen's edge, or whose content spills out of it. */
    List<?> overflowing(String css) {
        return (List<?>) driver.executeScript("""
                return [...document.querySelectorAll(arguments[0])]
                  .filter((it) => it.scrollWidth > it.clientWidth + 1 || it.getBoundingClientRect().right > screenWidth() + 1)
                  .map((it) => it.className + ": " + it.textContent.slice(0, 60));
                function screenWidth() { return Math.min(screen.width, innerWidth); }
                """, css);
    }

    /** Waits for the element. */
    WebElement find(String css) {
        return driver.findElement(By.cssSelector(css));
    }

    /** Waits for an element of this class that holds the text, which tells a page from the one before it. */
    void findText(String cssClass, String text) {
        driver.findElement(
                By.xpath("//*[contains(@class, '%s') and contains(., \"%s\")]".formatted(cssClass.substring(1), text)));
    }

    /** Waits for at least one. */
    List<WebElement> findAll(String css) {
        return driver.findElements(By.cssSelector(css));
    }

    /** Does not wait. */
    long count(String css) {
        return (Long) driver.executeScript("return document.querySelectorAll(arguments[0]).length", css);
    }

    /** The addresses asked for since the last call, cut short. */
    List<String> requests() {
        return log(LogType.PERFORMANCE)
                .map(entry -> Json.read(entry.getBytes(StandardCharsets.UTF_8), JsonNode.class)
                        .path("message"))
                .filter(message -> message.path("method").asText().equals("Network.requestWillBeSent"))
                .map(message -> Words.shorten(message.at("/params/request/url").asText(), 100))
                .toList();
    }

    /** Script errors and refused requests since the last call. */
    List<String> errors() {
        return log(LogType.BROWSER)
                .map(entry -> entry.substring(Math.max(0, entry.length() - 300)))
                .toList();
    }

    /** How many pages it prints on paper of this height. */
    long printedPages(double centimetres) {
        PrintOptions paper = new PrintOptions();
        paper.setPageSize(new PageSize(centimetres, 21));
        byte[] pdf = Base64.getDecoder().decode(driver.print(paper).getContent());
        return Pattern.compile("/Type /Page\\b")
                .matcher(new String(pdf, StandardCharsets.ISO_8859_1))
                .results()
                .count();
    }

    void screenshot(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }

    private Stream<String> log(String type) {
        return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage);
    }

    private static Optional<File> onPath(String... names) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }
}
