<?php
/**
 * Which files a scene may hold.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** The rules for the names, the number and the size of a scene's files. */
final class File_Rules {

	const MAX_FILES       = 1000;
	const MAX_BYTES       = 50 * MB_IN_BYTES;
	const MAX_PATH_LENGTH = 200;

	const SCRIPTS = array( 'js', 'mjs' );
	const PAGES   = array( 'html', 'htm' );

	/** What a server sends as it is, and never runs. */
	const ASSETS = array(
		'code'   => array( 'cjs', 'css', 'map', 'wasm', 'webmanifest', 'glsl', 'wgsl', 'vert', 'frag', 'vs', 'fs' ),
		'data'   => array( 'json', 'geojson', 'topojson', 'csv', 'tsv', 'txt', 'md', 'xml', 'yaml', 'yml', 'pdf', 'bin', 'dat', 'data' ),
		'images' => array( 'png', 'jpg', 'jpeg', 'gif', 'webp', 'avif', 'svg', 'ico', 'bmp', 'tga', 'hdr', 'exr', 'dds', 'ktx', 'ktx2', 'basis' ),
		'media'  => array( 'mp3', 'ogg', 'oga', 'opus', 'wav', 'm4a', 'aac', 'flac', 'mp4', 'webm', 'ogv', 'vtt' ),
		'fonts'  => array( 'woff', 'woff2', 'ttf', 'otf', 'eot', 'fnt' ),
		'models' => array( 'glb', 'gltf', 'obj', 'mtl', 'stl', 'ply', 'fbx', 'dae', 'drc' ),
		'games'  => array( 'atlas', 'skel', 'tmx', 'tmj', 'tsj', 'ldtk', 'riv', 'lottie' ),
	);

	/** Files with no extension that a library's licence may ask to be kept. */
	const NOTICES = array( 'license', 'licence', 'copying', 'notice', 'authors', 'readme', 'changelog' );

	/** What a project is made or shipped with, and no browser loads. A Makefile has no extension. */
	const SPARE = array( '', 'ts', 'tsx', 'jsx', 'coffee', 'scss', 'sass', 'less', 'sh', 'bat', 'lock', 'toml', 'log', 'zip', 'swf', 'manifest', 'appcache', 'psd', 'xcf', 'ai', 'blend', 'aseprite' );

	const SERVER_CODE     = array( 'php', 'phps', 'pht', 'phtm', 'phtml', 'phar', 'cgi', 'shtm', 'shtml', 'asp', 'aspx', 'ashx', 'jsp', 'cfm' );
	const SERVER_SETTINGS = array( '.htaccess', '.htpasswd', '.user.ini', 'php.ini', 'web.config' );
	const CLUTTER         = array( '__macosx', 'thumbs.db', 'desktop.ini' );

	/** A path's extension, in lower case. */
	public static function extension( string $path ): string {
		return strtolower( pathinfo( $path, PATHINFO_EXTENSION ) );
	}

	/** Whether a path names JavaScript. */
	public static function is_script( string $path ): bool {
		return in_array( self::extension( $path ), self::SCRIPTS, true );
	}

	/** Whether a path names HTML. */
	public static function is_page( string $path ): bool {
		return in_array( self::extension( $path ), self::PAGES, true );
	}

	/**
	 * Every extension that is allowed.
	 *
	 * @return string[]
	 */
	public static function extensions(): array {
		return array_merge( self::SCRIPTS, self::PAGES, ...array_values( self::ASSETS ) );
	}

	/**
	 * Tells a file of the scene from one to leave out: a hidden file, or a spare one.
	 *
	 * @throws Refusal If it is neither.
	 */
	public static function admits( string $path ): bool {
		$parts = explode( '/', strtolower( $path ) );
		self::check_inside( $path, $parts );
		foreach ( $parts as $part ) {
			self::check_inert( $path, $part );
		}
		if ( self::is_hidden( $path ) || self::is_spare( $path ) ) {
			return false;
		}
		self::check_spelling( $path );
		if ( in_array( self::extension( $path ), self::extensions(), true ) || self::is_notice( $path ) ) {
			return true;
		}
		/* translators: %s: a file's path. */
		throw new Refusal( __( '“%s” is not a kind of file that a scene may hold. Take it out, and zip the folder again.', 'worker-canvas' ), $path );
	}

	/** Whether a file is left out although its owner can see it, and so should be told. */
	public static function is_spare( string $path ): bool {
		return in_array( self::extension( $path ), self::SPARE, true ) && ! self::is_notice( $path ) && ! self::is_hidden( $path );
	}

	/**
	 * Holds a scene to its limits.
	 *
	 * @throws Refusal If it has too many files, or too many bytes.
	 */
	public static function check_amount( int $files, float $bytes ): void {
		if ( $files > self::MAX_FILES ) {
			/* translators: %s: a number. */
			throw new Refusal( __( 'A scene may hold at most %s files, and this has more. Leave out what it does not load, such as node_modules.', 'worker-canvas' ), number_format_i18n( self::MAX_FILES ) );
		}
		if ( $bytes > self::MAX_BYTES ) {
			/* translators: %s: a size, such as 50 MB. */
			throw new Refusal( __( 'A scene may be at most %s when it is unpacked, and this is larger. Make its files smaller, or host the largest elsewhere.', 'worker-canvas' ), size_format( self::MAX_BYTES ) );
		}
	}

	/** Whether a file is a licence or the like. */
	private static function is_notice( string $path ): bool {
		return in_array( strtolower( wp_basename( $path ) ), self::NOTICES, true );
	}

	/** Whether a file, or a folder that it is in, is hidden or is an operating system's own. */
	private static function is_hidden( string $path ): bool {
		return str_contains( "/$path", '/.' ) || array_intersect( explode( '/', strtolower( $path ) ), self::CLUTTER );
	}

	/** Refuses a path that is absolute, or that climbs. */
	private static function check_inside( string $path, array $parts ): void {
		if ( array_intersect( $parts, array( '', '.', '..' ) ) || preg_match( '/^[a-z]:/', $parts[0] ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( '“%s” leads outside the scene’s folder. Zip the folder itself, with all that it needs inside.', 'worker-canvas' ), $path );
		}
	}

	/** Some servers run `a.php.js` and `a.php/b.js`, so every extension of every part counts. */
	private static function check_inert( string $path, string $part ): void {
		$extensions = array_map( fn( $each ) => rtrim( $each, ' 0..9' ), array_slice( explode( '.', $part ), 1 ) );
		if ( array_intersect( $extensions, self::SERVER_CODE ) || in_array( $part, self::SERVER_SETTINGS, true ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( '“%s” is named as code or settings for a server, which a scene may never hold. Take it out.', 'worker-canvas' ), $path );
		}
	}

	/** Refuses a name that some disk would store under another, or not at all. */
	private static function check_spelling( string $path ): void {
		if ( ! Encoding::is_utf8( $path ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( 'The name “%s” is not in UTF-8. Rename the file with unaccented letters, or zip it with another program.', 'worker-canvas' ), $path );
		}
		if ( preg_match( '~[\x00-\x1f<>:"|?*]|[. ](/|\z)~', $path ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( 'The name “%s” cannot be stored everywhere. Rename it, without < > : " | ? * or a dot or a space at the end.', 'worker-canvas' ), $path );
		}
		if ( strlen( $path ) > self::MAX_PATH_LENGTH ) {
			/* translators: 1: a file's path, 2: a number. */
			throw new Refusal( __( 'The path “%1$s” is longer than %2$s bytes. Shorten it.', 'worker-canvas' ), $path, self::MAX_PATH_LENGTH );
		}
	}
}
