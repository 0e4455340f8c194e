// A partition function with a well-known fault: Math.abs(Integer.MIN_VALUE) is negative.
//
//     prngbench check --exec 'java examples/Partition.java 12' --returns device --devices 12 --keys-file ids.txt

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

public class Partition {
    public static void main(String[] arguments) throws IOException {
        int devices = Integer.parseInt(arguments[0]);
        var in = new BufferedReader(new InputStreamReader(System.in));
        try (var out = new PrintWriter(System.out)) {
            for (String line; (line = in.readLine()) != null; ) {
                String key = new String(HexFormat.of().parseHex(line), StandardCharsets.UTF_8);
                out.println(Math.abs(key.hashCode()) % devices);
            }
        }
    }
}
