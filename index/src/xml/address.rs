//! Which file a system identifier or an `href` means, whichever system it was written on.

/// The path, with `/` between its steps. `None` for an address on a network.
pub(crate) fn local_path(address: &str) -> Option<String> {
    let address = address.replace('\\', "/");
    let path = match address.split_once(':') {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => path_of_file_url(rest),
        // One letter is a drive on Windows.
        Some((scheme, _))
            if scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric()) =>
        {
            return None;
        }
        _ => unescape(&address),
    };
    (!path.starts_with("//")).then_some(path)
}

/// The last step of an address, by which a copy of its file can be found.
pub(crate) fn file_name(address: &str) -> Option<String> {
    let address = unescape(address);
    address.rsplit('/').next().filter(|name| !name.is_empty()).map(str::to_owned)
}

/// `rest` is what follows `file:`.
fn path_of_file_url(rest: &str) -> String {
    let path = match rest.strip_prefix("//").map(|rest| (rest, rest.split_once('/'))) {
        Some((_, Some((host, path)))) if host.eq_ignore_ascii_case("localhost") => {
            unescape(&format!("/{path}"))
        }
        // People also write `file://C:/a.dtd` and `file://dtd/a.dtd`, and mean no host by it.
        Some((path, _)) => unescape(path),
        None => unescape(rest),
    };
    // The path of `file:///C:/a.dtd` starts at the drive. Older programs write that as `C|`.
    let from_drive = path.strip_prefix('/').unwrap_or(&path);
    match from_drive.as_bytes() {
        [drive, b':' | b'|', b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("{}:{}", char::from(*drive), &from_drive[2..])
        }
        _ => path,
    }
}

fn unescape(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().replace('\\', "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_drive_gives_the_path_that_windows_opens() {
        for address in [
            "file:///C:/My%20DTDs/a.dtd",
            "FILE:/C:/My DTDs/a.dtd",
            "file://C:/My DTDs/a.dtd",
            "file:C:/My DTDs/a.dtd",
            "file:///C|/My DTDs/a.dtd",
            "file:///C%3A/My%20DTDs%5Ca.dtd",
            "file://LocalHost/C:/My DTDs/a.dtd",
            r"file:///C:\My DTDs\a.dtd",
            r"file:\\\C:\My DTDs\a.dtd",
            r"C:\My DTDs\a.dtd",
        ] {
            assert_eq!(local_path(address).as_deref(), Some("C:/My DTDs/a.dtd"), "{address}");
            assert_eq!(file_name(address).as_deref(), Some("a.dtd"), "{address}");
        }
    }

    #[test]
    fn other_paths_are_kept_and_networks_are_not_reached() {
        for (address, path) in [
            (r"..\dtd\a.dtd", Some("../dtd/a.dtd")),
            ("file:///dtd/a.dtd", Some("/dtd/a.dtd")),
            ("file://localhost/dtd/a.dtd", Some("/dtd/a.dtd")),
            ("file:a.dtd", Some("a.dtd")),
            ("https://example.org/a.dtd", None),
            (r"\\server\share\a.dtd", None),
            ("%5C%5Cserver/share/a.dtd", None),
            ("file:////server/share/a.dtd", None),
        ] {
            assert_eq!(local_path(address).as_deref(), path, "{address}");
        }
    }
}
