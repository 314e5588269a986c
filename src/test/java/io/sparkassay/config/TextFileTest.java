package io.sparkassay.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void textReadsTheSameHoweverItWasSaved(String charset, boolean marked) throws IOException {
        String saved = (marked ? "\uFEFF" : "") + "café 5 €\r\nline\rend";
        Path file = Files.writeString(folder.resolve("é b.txt"), saved, Charset.forName(charset));

        assertThat(TextFile.read(file)).isEqualTo("café 5 €\nline\nend");
    }

    @Test
    void aFilePastTheLimitIsRefusedUnread() throws IOException {
        Path file = folder.resolve("huge.sql");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(TextFile.MAX_BYTES + 1);
        }

        assertThatThrownBy(() -> TextFile.read(file)).hasMessageContaining("limit of 16 MiB");
    }

    @Test
    void damagedUtf8AndOtherCodePagesAreNotTakenForWindows1252() throws IOException {
        Path damaged = Files.write(folder.resolve("a.sql"), new byte[] {'\n', (byte) 0xC3, (byte) 0xA9, (byte) 0xE9});
        Path cyrillic = Files.writeString(folder.resolve("b.sql"), "Москва", Charset.forName("windows-1251"));

        assertThatThrownBy(() -> TextFile.read(damaged)).hasMessageContaining("line 2 does not look like");
        assertThatThrownBy(() -> TextFile.read(cyrillic)).hasMessageContaining("line 1 does not look like");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            windows-31j  | 東京 大阪 名古屋 田中 山本 男 女 円 サカエ ﾄｳｷｮｳ こんにちは 中 京都 横浜市 佐藤 神戸 福岡 高橋 A型
            EUC-JP       | 東京 大阪 男 サカエ
            GBK          | 北京 上海 男 是 否 张三 深圳市 T恤 广州
            Big5         | 台北 高雄 男 女 是 陳大文 香港 台中
            EUC-KR       | 서울 부산 남 여 김철수 대구
            windows-1251 | Москва да Уфа нет
            windows-1250 | Łódź Wrocław Gdańsk-Oliwa,Białystok Śląsk
            """)
    void oneWordInAnotherCodePageIsEnoughToBeRefused(String charset, String words) {
        assertThat(words.split(" ")).allSatisfy(word -> {
            Path file = Files.writeString(folder.resolve("a.csv"), "1," + word + ",2\n", Charset.forName(charset));
            assertThatThrownBy(() -> TextFile.read(file), word).hasMessageContaining("Save it as UTF-8");
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "São João,ação,AÇÃO,SÃO",
                "Größe,Straße,Übung,ÖL",
                "créée,œuvre,à,É. Zola,l’été,« où »",
                "¿Qué?,¡Sí!,Ñandú,1º,2ª",
                "Hämeenlinna,pää,Åre,Ærø,Þórður",
                "5 €,£5,€€,20 °C,5 m²,±3,½,5 µg,©2024,Acme™",
                "“so”,it’s,a – b,a—b,wait…,„so“,‘a’"
            })
    void westernTextIsRead(String text) throws IOException {
        assertThat(TextFile.read(Files.writeString(folder.resolve("a.csv"), text, TextFile.WESTERN)))
                .isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-31j", "EUC-JP", "GBK", "Big5", "EUC-KR"})
    void hardlyAnyEastAsianWordPassesForWestern(String name) {
        Charset charset = Charset.forName(name);
        int[] characters = IntStream.rangeClosed('\u3041', '\uD7A3')
                .filter(c -> Character.isLetter(c) && charset.newEncoder().canEncode((char) c))
                .toArray();
        Random random = new Random(1);
        long misread = Stream.generate(() -> new String(
                        random.ints(2, 0, characters.length)
                                .map(i -> characters[i])
                                .toArray(),
                        0,
                        2))
                .limit(20_000)
                .filter(word -> WesternText.isPlausible(new String(word.getBytes(charset), TextFile.WESTERN)))
                .count();

        assertThat(misread).isLessThan(600);
    }

    @Test
    void bytesThatAreNoTextAreRefused() throws IOException {
        Path file = Files.write(folder.resolve("a.sql"), new byte[] {'a', (byte) 0x81, 'b'});

        assertThatThrownBy(() -> TextFile.read(file)).hasMessageContaining("Save it as UTF-8");
    }
}
