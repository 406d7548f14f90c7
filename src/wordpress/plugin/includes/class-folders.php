<?php
/**
 * Keeps the files of scenes among the uploads.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/**
 * Each upload gets a new folder, `uploads/worker-canvas/<random>/`. So a scene changes in one step,
 * when its record names the new folder, and no browser mixes cached files with new ones.
 */
final class Folders {

	const PARENT = 'worker-canvas';

	/**
	 * Writes all of the files, or none, and returns the name of their folder.
	 *
	 * @param array<string, string> $files Contents, by paths that `File_Rules` has passed.
	 * @throws Refusal If one cannot be written.
	 */
	public static function create( array $files ): string {
		$folder = bin2hex( random_bytes( 8 ) );
		foreach ( $files as $path => $contents ) {
			if ( ! self::write( self::path( $folder, $path ), $contents ) ) {
				self::delete( $folder );
				throw new Refusal(
					/* translators: %s: a file's path. */
					__( '“%s” could not be saved. Check that the disk has room, and that WordPress may write to its uploads folder.', 'worker-canvas' ),
					$path
				);
			}
		}
		return $folder;
	}

	/** Removes a folder that `create` made. Any other name is ignored. */
	public static function delete( string $folder ): void {
		if ( preg_match( '/^[0-9a-f]{16}\z/', $folder ) ) {
			self::disk()->delete( self::path( $folder, '' ), true );
		}
	}

	/** A file's contents, or nothing if it has gone. */
	public static function read( string $folder, string $path ): string {
		return (string) self::disk()->get_contents( self::path( $folder, $path ) );
	}

	/** A file's URL, with the scheme of the page. */
	public static function url( string $folder, string $path ): string {
		$encoded = implode( '/', array_map( 'rawurlencode', explode( '/', $path ) ) );
		$url     = wp_get_upload_dir()['baseurl'] . '/' . self::PARENT . "/$folder/$encoded";
		return is_ssl() ? set_url_scheme( $url, 'https' ) : $url;
	}

	/** A file's place on the disk. */
	private static function path( string $folder, string $path ): string {
		return wp_get_upload_dir()['basedir'] . '/' . self::PARENT . "/$folder/$path";
	}

	/** A file gets the permissions of its folder, less the right to run, as media does. */
	private static function write( string $file, string $contents ): bool {
		$parent = dirname( $file );
		return wp_mkdir_p( $parent )
			&& ! file_exists( $file )
			&& self::disk()->put_contents( $file, $contents, fileperms( $parent ) & 0666 );
	}

	/** Uploads are always written directly, even on a site that is updated over FTP. */
	private static function disk(): \WP_Filesystem_Direct {
		require_once ABSPATH . 'wp-admin/includes/class-wp-filesystem-base.php';
		require_once ABSPATH . 'wp-admin/includes/class-wp-filesystem-direct.php';
		return new \WP_Filesystem_Direct( null );
	}
}
