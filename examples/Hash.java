// A hash for --exec: prngbench check --exec 'java examples/Hash.java'

import java.io.*;
import java.nio.*;
import java.security.MessageDigest;
import java.util.HexFormat;

public class Hash {
    public static void main(String[] arguments) throws Exception {
        var in = new BufferedReader(new InputStreamReader(System.in));
        var sha256 = MessageDigest.getInstance("SHA-256");
        try (var out = new PrintWriter(System.out)) {
            for (String line; (line = in.readLine()) != null; ) {
                byte[] digest = sha256.digest(HexFormat.of().parseHex(line));
                out.println(ByteBuffer.wrap(digest).order(ByteOrder.LITTLE_ENDIAN).getLong());
            }
        }
    }
}
