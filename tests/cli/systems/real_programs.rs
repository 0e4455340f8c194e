//! The second set: the real programs place keys, and `--like` has to agree on every one. Each server
//! runs in the test's folder, and talks only to the test or to itself.

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Duration;

use crate::Desk;

const WEIGHTS: [[u32; 5]; 2] = [[1; 5], [1, 7, 2, 3, 12]];

/// Keys of every length up to about 60 bytes, some beyond ASCII.
fn keys() -> Vec<String> {
    let key =
        |at: usize| format!("{}{at}", ["k", "é", "user:", "鍵", "Z_"][at % 5].repeat(at % 13));
    (0..3000).map(key).collect()
}

fn lines_of(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

/// A server, which is stopped when the test ends.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).expect("it is our child");
    }
}

impl Desk {
    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// A command line of words, to be run in this folder.
    fn program(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        let path = std::env::var("PATH").unwrap() + ":/usr/sbin";
        command.args(words).current_dir(self.0.path()).env("PATH", path);
        command
    }

    /// What a C program beside this file prints for the keys.
    fn ask_library(self, source: &str, library: &str, arguments: &str) -> Vec<String> {
        let desk = self.with("ask.c", [source]).with("keys", keys());
        lines_of(&mut desk.program(&format!("cc -Wall -Wextra -Werror ask.c -o ask -l{library}")));
        let keys = File::open(desk.path("keys")).unwrap();
        lines_of(desk.program(&format!("./ask {arguments}")).stdin(keys))
    }

    /// Starts a proxy that listens on the socket `front`, and sends it a request for each key. The
    /// device is the rest of the answer's line that starts with `mark`.
    fn ask_proxy(&self, line: &str, request: fn(&str) -> String, mark: &str) -> Vec<String> {
        let _server = Server(self.program(line).spawn().unwrap_or_else(|e| panic!("{line}: {e}")));
        let connect = |_| {
            std::thread::sleep(Duration::from_millis(50));
            UnixStream::connect(self.path("front")).ok()
        };
        let mut front = (0..600).find_map(connect).expect("the proxy listens");
        front.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        let mut answers = BufReader::new(front.try_clone().unwrap()).lines();
        let ask = |key: &String| {
            front.write_all(request(key).as_bytes()).unwrap();
            answers.find_map(|line| line.unwrap().strip_prefix(mark).map(String::from)).unwrap()
        };
        keys().iter().map(ask).collect()
    }
}

/// What `system` says for servers of these names and weights.
fn predicted(system: &str, names: &[String], weights: &[u32]) -> Vec<String> {
    let servers = names.iter().zip(weights).map(|(name, weight)| format!("{name},{weight}"));
    let set_up = format!("--like {system} --devices-file servers");
    Desk::new().with("servers", servers).devices(&set_up, &keys())
}

fn http(key: &str) -> String {
    format!("GET / HTTP/1.1\r\nHost: test\r\nx-key: {key}\r\n\r\n")
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres_agrees_on_text_and_bigint() {
    let integer = |at: i64| (at.wrapping_pow(1 + at as u32 % 7) ^ -(at % 2)).to_string();
    let mut integers: Vec<String> = (0..3000).map(integer).collect();
    integers.sort();
    integers.dedup();
    let columns = [("text", "text", keys()), ("bigint", "u64", integers)];
    let mut script = Vec::new();
    let mut desk = Desk::new();
    for (column, _, keys) in &columns {
        let (table, given, placed) =
            (format!("of_{column}"), desk.path(column), desk.path("placed"));
        script.push(format!("create table {table} (n serial, k {column}) partition by hash (k)"));
        script.extend((0..37).map(|at| {
            format!("create table {table}_{at} partition of {table} for values with (modulus 37, remainder {at})")
        }));
        script.push(format!("copy {table} (k) from '{given}'"));
        script.push(format!(
            "copy (select split_part(tableoid::regclass::text, '_', 3) from {table} order by n) to '{placed}-{column}'"
        ));
        desk = desk.with(column, keys);
    }
    let desk = desk.with("script", script);
    let versions = fs::read_dir("/usr/lib/postgresql").expect("Debian's postgresql is installed");
    let programs = versions.map(|version| version.unwrap().path().join("bin")).max().unwrap();
    fs::set_permissions(desk.0.path(), Permissions::from_mode(0o777)).unwrap();
    for line in
        ["initdb -D data -E UTF8 --no-locale --no-sync", "postgres --single -F -D data postgres"]
    {
        let mut command = desk.program(&format!("{}/{line}", programs.display()));
        // It does not run as root.
        if desk.0.path().metadata().unwrap().uid() == 0 {
            command.uid(65_534).gid(65_534);
        }
        lines_of(command.stdin(File::open(desk.path("script")).unwrap()));
    }
    for (column, key_type, keys) in &columns {
        let placed = fs::read_to_string(desk.path(&format!("placed-{column}"))).unwrap();
        let set_up = format!("--like postgres --devices 37 --key-type {key_type}");
        assert!(desk.devices(&set_up, keys) == placed.lines().collect::<Vec<_>>(), "{column}");
    }
}

#[test]
#[ignore = "needs librdkafka"]
fn a_librdkafka_producer_agrees_under_its_own_partitioner_and_under_javas() {
    for (system, arguments) in [("librdkafka", "37"), ("kafka", "37 murmur2_random")] {
        let placed = Desk::new().ask_library(include_str!("producer.c"), "rdkafka", arguments);
        assert!(Desk::new().devices(&format!("--like {system} --devices 37"), &keys()) == placed);
    }
}

/// With 25 equal servers, rounding costs each a label.
#[test]
#[ignore = "needs libmemcached"]
fn libmemcached_agrees_with_and_without_weights() {
    for weights in [&WEIGHTS[0][..], &WEIGHTS[1], &[1; 25]] {
        let names: Vec<_> =
            (0..weights.len()).map(|at| format!("127.0.0.1:{}", 11211 + at)).collect();
        let server = |(name, weight): (&String, _)| format!("{} {weight}", name.replace(':', " "));
        let servers = names.iter().zip(weights).map(server).collect::<Vec<_>>().join(" ");
        let placed =
            Desk::new().ask_library(include_str!("memcached_client.c"), "memcached", &servers);
        assert!(predicted("libmemcached", &names, weights) == placed, "{weights:?}");
    }
}

#[test]
#[ignore = "needs nginx"]
fn nginx_agrees_with_and_without_weights() {
    for weights in WEIGHTS {
        let desk = Desk::new();
        let free = [(); 4].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let ports = free.map(|port| port.local_addr().unwrap().to_string());
        let names = [&ports[..], &[format!("unix:{}", desk.path("back"))]].concat();
        let (mut servers, mut backends) = (String::new(), String::new());
        for (name, weight) in names.iter().zip(weights) {
            servers += &format!("server {name} weight={weight};");
            backends +=
                &format!("server {{ listen {name}; add_header x-device {name}; return 204; }}");
        }
        let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|module| format!("{module}_temp_path {module};"))
            .concat();
        let front = desk.path("front");
        let desk = desk.with(
            "conf",
            [format!(
                "daemon off; master_process off; pid pid; events {{}}
             http {{ access_log off; keepalive_requests 100000; {folders} {backends}
               upstream all {{ hash $http_x_key consistent; {servers} }}
               server {{ listen unix:{front}; location / {{ proxy_pass http://all; }} }} }}"
            )],
        );
        let placed = desk.ask_proxy("nginx -p . -e stderr -c conf", http, "x-device: ");
        assert!(predicted("nginx", &names, &weights) == placed, "{weights:?}");
    }
}

#[test]
#[ignore = "needs HAProxy"]
fn haproxy_agrees_with_and_without_weights() {
    for weights in WEIGHTS {
        let (desk, names) = (Desk::new(), ["a", "b", "c", "d", "e"].map(String::from));
        let (front, back) = (desk.path("front"), desk.path("back"));
        let start = format!(
            "defaults\n mode http\n timeout client 30s\n timeout server 30s\n timeout connect 30s
             frontend back\n bind {back}\n http-request return status 200
             listen front\n bind {front}\n balance hdr(x-key)\n hash-type consistent
             http-response set-header x-device %s"
        );
        let servers = names
            .iter()
            .zip(weights)
            .map(|(name, weight)| format!(" server {name} {back} weight {weight}"));
        let desk = desk.with("conf", [start].into_iter().chain(servers));
        let placed = desk.ask_proxy("haproxy -db -q -f conf", http, "x-device: ");
        assert!(predicted("haproxy", &names, &weights) == placed, "{weights:?}");
    }
}

/// The address of a memcached that has one connection, and whose every value is its name.
fn cache(name: String) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || {
        let (mut proxy, _) = listener.accept().unwrap();
        for request in BufReader::new(proxy.try_clone().unwrap()).lines().map_while(Result::ok) {
            let (key, length) = (request.trim_start_matches("get "), 1 + name.len());
            let answer = format!("VALUE {key} 0 {length}\r\n={name}\r\nEND\r\n");
            proxy.write_all(answer.as_bytes()).unwrap();
        }
    });
    address
}

#[test]
#[ignore = "needs twemproxy"]
fn twemproxy_agrees_with_and_without_weights_and_under_md5() {
    for (system, hash, weights) in [
        ("twemproxy", "fnv1a_64", &WEIGHTS[1][..]),
        ("twemproxy", "fnv1a_64", &[1; 25]),
        ("libmemcached", "md5", &WEIGHTS[1]),
    ] {
        let desk = Desk::new();
        let names: Vec<String> = (0..weights.len()).map(|at| format!("cache-{at}")).collect();
        let front = desk.path("front");
        let start = format!(
            "all:\n  listen: {front} 0600\n  hash: {hash}\n  distribution: ketama\n  servers:"
        );
        let server =
            |(name, weight): (&String, _)| format!("   - {}:{weight} {name}", cache(name.clone()));
        let desk =
            desk.with("conf", [start].into_iter().chain(names.iter().zip(weights).map(server)));
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let line = format!("nutcracker -c conf -o log -a 127.0.0.1 -s {port}");
        let placed = desk.ask_proxy(&line, |key| format!("get {key}\r\n"), "=");
        assert!(predicted(system, &names, weights) == placed, "{hash} {weights:?}");
    }
}
