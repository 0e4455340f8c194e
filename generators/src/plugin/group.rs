//! Starts a command in the system's shell, so that it and all that it starts end together.

use std::io;
use std::process::{Child, Command};

/// Dropping this kills its processes, and so does the end of this process, even by a signal.
pub(super) struct Group {
    /// Leads the process group, and kills it when its own input closes.
    #[cfg(unix)]
    keeper: Child,
    /// Windows kills a job's processes when its last handle closes.
    #[cfg(windows)]
    _job: win32job::Job,
}

impl Group {
    /// `start` gives the shell its pipes, and spawns it.
    #[cfg(unix)]
    pub fn spawn(
        command: &str,
        start: impl FnOnce(&mut Command) -> io::Result<Child>,
    ) -> io::Result<(Child, Group)> {
        use std::io::Read;
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut keeper = Command::new("/bin/sh")
            .args(["-c", "exec >&-; read -r line; kill -s KILL -- -$$"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        // Under an emulator, `spawn` may return before the group exists. It does once the output closes.
        keeper.stdout.take().map_or(Ok(0), |mut output| output.read_to_end(&mut Vec::new()))?;
        let (leader, group) = (keeper.id().cast_signed(), Group { keeper });
        Ok((start(Command::new("/bin/sh").args(["-c", command]).process_group(leader))?, group))
    }

    /// `start` gives the shell its pipes, and spawns it.
    #[cfg(windows)]
    pub fn spawn(
        command: &str,
        start: impl FnOnce(&mut Command) -> io::Result<Child>,
    ) -> io::Result<(Child, Group)> {
        use std::os::windows::io::AsRawHandle;
        use std::os::windows::process::CommandExt;

        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        // With /S, cmd takes off only the outer quotes, and leaves the command's own.
        let child =
            start(Command::new("cmd").args(["/D", "/S", "/C"]).raw_arg(format!("\"{command}\"")))?;
        // This fails if the shell has already ended, and its status then says why.
        job.assign_process(child.as_raw_handle() as isize).ok();
        Ok((child, Group { _job: job }))
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        // Waiting closes the keeper's input. It fails only if the keeper has already gone.
        self.keeper.wait().ok();
    }
}
